/** The same for `order_id`, `Order ID` and `orderId`. */
export function looseName(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_\-`\uFEFF]/g, '');
}
