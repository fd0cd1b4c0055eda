package io.skymesh.scenario;

import io.skymesh.tracks.options.GeoBox;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An entry of {@code nodes} that has {@code live}. Its nodes are places, which aircraft take in
 * turn.
 *
 * @param name the start of the nodes' ids
 * @param firstNode the address of the first place, which the others follow
 * @param timeoutNs an aircraft keeps its place for this long after its last position
 * @param area null for everywhere
 * @param minAltM negative infinity if there is no limit
 * @param altM the altitude of an aircraft that has reported none
 */
public record Feed(
    String name,
    Kind kind,
    Source source,
    int firstNode,
    int count,
    long timeoutNs,
    double maxSpeedMps,
    @Nullable GeoBox area,
    double minAltM,
    double altM) {

  /** What a feed sends. */
  public enum Kind {
    SBS,
    READSB,
    MAVLINK,
    STREAM;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** How a feed reaches the run. */
  public enum Mode {
    CONNECT,
    LISTEN,
    URL,
    FILE,
    /** A script sends it to the controller's API. */
    API,
    /** The nodes fly what an earlier run has saved, and no feed is read. */
    REPLAY
  }

  /**
   * Where a feed comes from.
   *
   * @param address {@code HOST:PORT}, a URL or a path
   */
  public record Source(Mode mode, String address) {
    /** Whether it can be reached only from the user's own host. */
    public boolean isOnOwnHost() {
      return mode == Mode.FILE
          || address.matches("(?i)(https?://)?(localhost|127\\.[\\d.]+|\\[::1])([:/].*)?");
    }
  }

  public boolean isLive() {
    return source.mode != Mode.REPLAY;
  }

  public boolean hasNode(int address) {
    return address >= firstNode && address < firstNode + count;
  }
}
