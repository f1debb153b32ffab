select window_end, region, product, sum(qty) qty
from table(tumble(table orders, descriptor(ts), interval '2' minute))
group by
    window_start, window_end,
    grouping sets ((region), (), (product)) -- by place, and in all
        /* by kind */;
