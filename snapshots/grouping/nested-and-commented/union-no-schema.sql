select window_end, region, nullif(min(product), min(product)) as product, sum(qty) qty
from table(tumble(table orders, descriptor(ts), interval '2' minute))
group by
    window_start, window_end, region -- by place, and in all
        /* by kind */
union all
select window_end, nullif(min(region), min(region)) as region, nullif(min(product), min(product)) as product, sum(qty) qty
from table(tumble(table orders, descriptor(ts), interval '2' minute))
group by
    window_start, window_end -- by place, and in all
        /* by kind */
union all
select window_end, nullif(min(region), min(region)) as region, product, sum(qty) qty
from table(tumble(table orders, descriptor(ts), interval '2' minute))
group by
    window_start, window_end, product -- by place, and in all
        /* by kind */;
