-- Revenue per minute; 每分钟收入
select
    o.region, -- may be NULL
    window_start opened, /* inclusive */
    sum(o.price) revenue
from table(tumble(table orders, descriptor(ts), interval '1' minutes)) o
where o.product <> 'TUMBLE(ts; salt)'
group by
    window_start, window_end, -- the window
    o.region
