{{ config(materialized='view') }}
SELECT shop, TUMBLE_END(ts, INTERVAL '${minutes}' MINUTE) AS closed, SUM(${amount}) AS total
FROM {{ ref('sales') }}
{% if is_incremental() %} WHERE ts > {{ since }} {% endif %}
GROUP BY shop, TUMBLE(ts, INTERVAL '${minutes}' MINUTE);

SELECT ${columns} FROM ${db}.a JOIN b FOR SYSTEM_TIME AS OF a.pt ON a.id = b.id GROUP BY ${keys}, TUMBLE(a.pt, INTERVAL '1' MINUTE);
