package io.skymesh.protocols.topology;

import io.skymesh.core.geo.Vec3;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The links that one node has computed for its community in one epoch. The links that really form
 * can differ. A member is named by its index in the order of addresses. Only that node's thread may
 * use this object.
 */
public final class LocalTopology {
  private final int[] addresses;
  private final double[] sites;
  private final int[] ends;
  private final double rangeM;
  private int @Nullable [][] links;

  /** Keeps a community and its edges in arrays, as thousands of nodes may each hold hundreds. */
  public LocalTopology(Community community, List<Edge> edges, double rangeM) {
    this.rangeM = rangeM;
    addresses = new int[community.members().size()];
    sites = new double[3 * addresses.length];
    for (int i = 0; i < addresses.length; i++) {
      addresses[i] = community.members().get(i).address();
      Vec3 site = community.site(i);
      sites[3 * i] = site.x();
      sites[3 * i + 1] = site.y();
      sites[3 * i + 2] = site.z();
    }
    ends = new int[2 * edges.size()];
    for (int i = 0; i < edges.size(); i++) {
      ends[2 * i] = edges.get(i).a();
      ends[2 * i + 1] = edges.get(i).b();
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
    return new Vec3(sites[3 * member], sites[3 * member + 1], sites[3 * member + 2]);
  }

  /** The members that one is linked to. The caller must not change the array. */
  public int[] linksOf(int member) {
    if (links == null) {
      int[] degrees = new int[size()];
      for (int end : ends) {
        degrees[end]++;
      }
      links = new int[size()][];
      Arrays.setAll(links, i -> new int[degrees[i]]);
      for (int i = 0; i < ends.length; i++) {
        links[ends[i]][--degrees[ends[i]]] = ends[i ^ 1];
      }
    }
    return links[member];
  }
}
