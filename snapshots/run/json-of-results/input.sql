SELECT window_end, JSON_OBJECT('total' VALUE SUM(price), 'counts' VALUE JSON_ARRAY(COUNT(*), SUM(qty))) AS body,
  ARRAY_JOIN(ARRAY_SORT(ARRAY_AGG(DISTINCT product)), '/') AS products
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '30' SECOND))
GROUP BY window_start, window_end;
