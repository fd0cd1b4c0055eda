package io.skymesh.report.topology;

import io.skymesh.protocols.topology.Edge;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An undirected graph as adjacency lists, in which hops are counted. */
record Graph(int[][] links) {

  static Graph of(int nodes, List<Edge> edges) {
    List<IntStream.Builder> ends = Stream.generate(IntStream::builder).limit(nodes).toList();
    for (Edge edge : edges) {
      ends.get(edge.a()).add(edge.b());
      ends.get(edge.b()).add(edge.a());
    }
    return new Graph(ends.stream().map(some -> some.build().toArray()).toArray(int[][]::new));
  }

  /** The graph that links every pair of nodes that are in reach of each other. */
  static Graph inReach(NodePlacement placement) {
    int nodes = placement.nodes().size();
    int[][] links = new int[nodes][];
    Arrays.setAll(
        links,
        a ->
            IntStream.range(0, nodes)
                .filter(b -> a != b && placement.inReach(Math.min(a, b), Math.max(a, b)))
                .toArray());
    return new Graph(links);
  }

  long edges() {
    return Stream.of(links).mapToLong(ends -> ends.length).sum() / 2;
  }

  /** The fewest hops to each node; -1 where there is no path. */
  int[] hopsFrom(int source) {
    int[] hops = new int[links.length];
    Arrays.fill(hops, -1);
    breadthFirstSearch(source, hops, new int[links.length]);
    return hops;
  }

  /** How many unordered pairs have a path. */
  long joinedPairs() {
    int[] hops = new int[links.length];
    int[] queue = new int[links.length];
    Arrays.fill(hops, -1);
    long pairs = 0;
    for (int node = 0; node < links.length; node++) {
      long size = hops[node] < 0 ? breadthFirstSearch(node, hops, queue) : 0;
      pairs += size * (size - 1) / 2;
    }
    return pairs;
  }

  /** Fills in the hops from a source, and returns how many nodes the search has reached. */
  private int breadthFirstSearch(int source, int[] hops, int[] queue) {
    hops[source] = 0;
    queue[0] = source;
    int reached = 1;
    for (int head = 0; head < reached; head++) {
      for (int next : links[queue[head]]) {
        if (hops[next] < 0) {
          hops[next] = hops[queue[head]] + 1;
          queue[reached++] = next;
        }
      }
    }
    return reached;
  }
}
