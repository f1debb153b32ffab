{{ config(materialized='view') }}
SELECT shop, window_end AS closed, SUM(${amount}) AS total
FROM TABLE(TUMBLE(TABLE {{ ref('sales') }}, DESCRIPTOR(ts), INTERVAL '${minutes}' MINUTE))
{% if is_incremental() %} WHERE ts > {{ since }} {% endif %}
GROUP BY shop, window_start, window_end;

SELECT ${columns} FROM ${db}.a JOIN b FOR SYSTEM_TIME AS OF a.pt ON a.id = b.id GROUP BY ${keys}, TUMBLE(a.pt, INTERVAL '1' MINUTE);
