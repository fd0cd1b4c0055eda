package io.skymesh.protocols.topology;

import io.skymesh.core.geo.Vec3;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The links that one node has computed for its community in one epoch. The links that really form
 * can differ. A member is named by its index in the order of addresses. Only that node's thread may
 * use this object.
 */
public final class LocalTopology {
  private final int[] addresses;
  private final Vec3[] sites;

  /** The linked members of one member after another. A run has fewer than 2^16 nodes. */
  private final char[] linked;

  /** Where each member's entries in {@link #linked} begin, and last of all where they end. */
  private final int[] starts;

  private final double rangeM;
  private int @Nullable [][] links;

  /** Keeps a community and its edges in arrays, as thousands of nodes may each hold hundreds. */
  public LocalTopology(Community community, List<Edge> edges, double rangeM) {
    this.rangeM = rangeM;
    addresses = new int[community.members().size()];
    sites = new Vec3[addresses.length];
    starts = new int[addresses.length + 1];
    for (Edge edge : edges) {
      starts[edge.a()]++;
      starts[edge.b()]++;
    }
    for (int i = 0; i < addresses.length; i++) {
      addresses[i] = community.members().get(i).address();
      sites[i] = community.site(i);
      starts[i + 1] += starts[i];
    }
    linked = new char[2 * edges.size()];
    for (Edge edge : edges) {
      linked[--starts[edge.a()]] = (char) edge.b();
      linked[--starts[edge.b()]] = (char) edge.a();
    }
  }

  /** How far from the node its community reaches. */
  public double rangeM() {
    return rangeM;
  }

  public int size() {
    return addresses.length;
  }

  public int address(int member) {
    return addresses[member];
  }

  /** The member with an address; negative if there is none. */
  public int member(int address) {
    return Arrays.binarySearch(addresses, address);
  }

  /** A member's place on the sphere. */
  public Vec3 site(int member) {
    return sites[member];
  }

  /** How many links a member has. */
  public int degree(int member) {
    return starts[member + 1] - starts[member];
  }

  /** The same as {@code linksOf(member)[index]}, for a search that should allocate nothing. */
  public int linkOf(int member, int index) {
    return linked[starts[member] + Objects.checkIndex(index, degree(member))];
  }

  /** The members that one is linked to. The caller must not change the array. */
  public int[] linksOf(int member) {
    if (links == null) {
      links = new int[size()][];
      for (int each = 0; each < links.length; each++) {
        links[each] = new int[degree(each)];
        for (int i = 0; i < links[each].length; i++) {
          links[each][i] = linkOf(each, i);
        }
      }
    }
    return links[member];
  }
}
