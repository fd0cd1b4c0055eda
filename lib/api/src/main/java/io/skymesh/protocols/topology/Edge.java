package io.skymesh.protocols.topology;

/** A link between two members of a {@link Community}, named by their places in its list. */
public record Edge(int a, int b) {

  public boolean touches(int member) {
    return a == member || b == member;
  }

  /** The end that is not the given one. */
  public int other(int member) {
    return a == member ? b : a;
  }
}
