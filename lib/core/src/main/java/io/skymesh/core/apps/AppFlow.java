package io.skymesh.core.apps;

/**
 * The traffic that real applications send from one node to another. Its id is computed from the two
 * addresses, so no role has to be told of the flow. These ids are higher than those of the
 * scenario's own flows.
 */
public record AppFlow(int from, int to) {
  private static final int ADDRESS_BITS = 15;
  private static final int FIRST_ID = 1 << (2 * ADDRESS_BITS);

  public static boolean isId(int flow) {
    return flow >= FIRST_ID;
  }

  public static AppFlow ofId(int id) {
    return new AppFlow((id - FIRST_ID) >> ADDRESS_BITS, id & ((1 << ADDRESS_BITS) - 1));
  }

  public int id() {
    return FIRST_ID | from << ADDRESS_BITS | to;
  }
}
