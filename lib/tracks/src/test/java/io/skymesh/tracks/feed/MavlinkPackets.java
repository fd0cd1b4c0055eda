package io.skymesh.tracks.feed;

/** Packets of system 200 in hexadecimal, as version 2.3.0 of node-mavlink encodes them. */
final class MavlinkPackets {

  /** At 4,000,000 s: 35.3632621 S, 149.1652374 E, 584.09 m, (-3, 4, -1.5) m/s, 350.01 degrees. */
  static final String POSITION_V1 =
      "fe1c07c8012100286bee93feebea16cfe8589ae90800e02e0000d4fe90016affb9888340";

  static final String POSITION_V2 =
      "fd1c000007c80121000000286bee93feebea16cfe8589ae90800e02e0000d4fe90016affb988bbfc";
  static final String POSITION_SIGNED =
      "fd1c010007c80121000000286bee93feebea16cfe8589ae90800e02e0000d4fe90016affb988e446"
          + "010080e2ec8d2263085ec0db2f";

  /** At rest at 47.397742 N, 8.545594 E and 488 m. The zeros at its end are left out. */
  static final String HOVER = "fd0f000008c801210000e80300004c52401c44f4170540720737a6";

  static final String NO_FIX =
      "fd1c000008c801210000e803000000000000000000000000000000000000000000000000ffff319f";

  /** A yaw of -120, a pitch of 10 and a roll of -30 degrees, as in the next two. */
  static final String ATTITUDE = "fd10000009c8011e00004c040000920a06bfc2b8323e920a06c08527";

  static final String GIMBAL_ATTITUDE = "fd10000009c89a1e00004c040000920a06bfc2b8323e920a06c018cc";
  static final String QUATERNION =
      "fd24000009c8011f00004c0400004a2b003f9e6a65bd67e0873e277252bf0000803f000000400000"
          + "40400000803f9190";
  static final String HEARTBEAT = "fd09000001c801000000000000000203510403682d";

  /** A quaternion for a yaw of 70 and a pitch of 90 degrees. */
  static final String NOSE_UP = "fd14000009c8011f00004c0400004948143f27a8cfbe4948143f27a8cf3e95ed";

  static final String ZERO_QUATERNION = "fd02000009c8011f00004c04e29a";

  private MavlinkPackets() {}
}
