/** When, where and why the packets of one flow or of all flows ended. A packet counts in the interval in which it was sent. */
class PacketHistory {
  /** The totals are those of the report: `inFlight`, and `dropped` by reason. */
  constructor({ intervalS, sent, delivered, drops }, totals, endS) {
    const intervals = Math.max(Math.ceil(endS / intervalS - 1e-9), 1);
    this.edgesS = Array.from({ length: intervals + 1 }, (_, i) => Math.min(i * intervalS, endS));
    this.sent = sent.slice(0, intervals);
    this.delivered = delivered.slice(0, intervals);
    this.drops = drops.map(([interval, reason, node, packets]) => ({ interval, reason, node, packets })).filter((drop) => drop.interval < intervals);
    this.totals = totals;
  }

  intervalAt(timeS) {
    return Math.min(this.edgesS.findLastIndex((edgeS) => edgeS <= timeS + 1e-9), this.sent.length - 1);
  }

  /**
   * A series for each reason, the greatest first. Nobody sees when the host loses a packet or a flood dies out, so
   * those packets and the ones in flight are one series: whatever is left of each interval.
   */
  undelivered() {
    const series = [...Map.groupBy(this.drops, (drop) => drop.reason)].map(([name, drops]) => {
      const values = this.sent.map(() => 0);
      drops.forEach((drop) => (values[drop.interval] += drop.packets));
      return { name, values };
    });
    const seen = new Map(series.map(({ name, values }) => [name, sum(values)]));
    const unseen = Object.keys(this.totals.dropped).filter((reason) => this.totals.dropped[reason] > (seen.get(reason) ?? 0));
    if (this.totals.inFlight > 0) unseen.unshift("in flight at the end");
    const left = this.sent.map((sent, i) => sent - this.delivered[i] - sum(series.map(({ values }) => values[i])));
    if (left.some((packets) => packets > 0)) series.push({ name: unseen.join(" or ") || "not accounted for", values: left });
    return series.sort((a, b) => sum(b.values) - sum(a.values));
  }

  /** The middle of the interval with the most drops, or else with the most undelivered packets. It is null if all were delivered. */
  worstTimeS() {
    const missing = this.sent.map((sent, i) => sent - this.delivered[i]);
    const worst = PacketHistory.sums(this.drops, "interval")[0]?.[0] ?? missing.indexOf(Math.max(...missing));
    return missing[worst] > 0 ? (this.edgesS[worst] + this.edgesS[worst + 1]) / 2 : null;
  }

  dropsAt(timeS) {
    const interval = this.intervalAt(timeS);
    return this.drops.filter((drop) => drop.interval === interval);
  }

  /** Sums drops by one of their fields, and gives pairs of its value and the sum, the greatest first. */
  static sums(drops, field) {
    const groups = [...Map.groupBy(drops, (drop) => drop[field])];
    return groups.map(([value, some]) => [value, sum(some.map((drop) => drop.packets))]).sort((a, b) => b[1] - a[1]);
  }

  static reasons(drops) {
    return PacketHistory.sums(drops, "reason").map(([reason, packets]) => `${count(packets)} ${reason}`).join(", ");
  }
}
