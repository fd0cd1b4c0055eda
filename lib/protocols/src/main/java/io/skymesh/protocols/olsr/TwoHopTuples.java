package io.skymesh.protocols.olsr;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The two-hop tuples behind one neighbour (section 8.2). All that one HELLO lists expire together,
 * so they are kept as one set. With n nodes in reach of each other there are n^3 tuples in all.
 */
final class TwoHopTuples {
  /** No node is in two groups, and no group is empty. */
  private final List<Group> groups = new ArrayList<>(1);

  private record Group(BitSet nodes, long untilNs) {}

  /** Takes a HELLO that the given node has received. */
  void update(Hello hello, int self, long untilNs) {
    BitSet listed = new BitSet();
    BitSet symmetric = new BitSet();
    for (int i = 0; i < hello.addresses().length; i++) {
      listed.set(hello.addresses()[i]);
      symmetric.set(hello.addresses()[i], hello.codes()[i] >> 2 != Hello.NOT_NEIGH);
    }
    symmetric.clear(self);
    groups.forEach(group -> group.nodes.andNot(listed));
    groups.add(new Group(symmetric, untilNs));
    groups.removeIf(group -> group.nodes.isEmpty());
  }

  /** The nodes whose tuples are valid. The routes will expire with any of them. */
  BitSet valid(RouteExpiry expiry) {
    groups.removeIf(group -> !expiry.dependOn(group.untilNs));
    BitSet nodes = new BitSet();
    groups.forEach(group -> nodes.or(group.nodes));
    return nodes;
  }

  void clear() {
    groups.clear();
  }
}
