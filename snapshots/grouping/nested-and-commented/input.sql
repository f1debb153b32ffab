select window_end, region, product, sum(qty) qty
from table(tumble(table orders, descriptor(ts), interval '2' minute))
group by
    window_start, window_end,
    grouping sets (
        rollup (region), -- by place, and in all
        (product) /* by kind */
    );
