package io.skymesh.runtime.host;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.UnixOperatingSystemMXBean;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Checks a run's needs before it makes anything. A limit that is met in mid-run shows only as lost
 * packets or a process that has gone. One that cannot be read here is not checked.
 */
public final class HostLimits {
  /** Under external routing, a node in a chain has so many. Denser ones have more. */
  public static final int NEIGHBOURS_PER_RELAY = 2;

  /** The least that a daemon in a process of its own has been seen to take. */
  private static final long DAEMON_BYTES = 25_000_000;

  /** For event loops, listening sockets and files. */
  private static final int OTHER_DESCRIPTORS = 64;

  private static final String NEIGHBOUR_LIMIT = "net.ipv4.neigh.default.gc_thresh3";

  private final int nodes;
  private final List<String> violations = new ArrayList<>();

  public HostLimits(int nodes) {
    this.nodes = nodes;
  }

  /** All the memory of this host, or of this process's control group if that has less. */
  public static long ownMemoryBytes() {
    return ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean os
        ? os.getTotalMemorySize()
        : Long.MAX_VALUE;
  }

  /** Open files in this process. */
  public HostLimits descriptors(int perNode) {
    if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean os) {
      int loops = 4 * Math.min(nodes, os.getAvailableProcessors());
      long needed =
          os.getOpenFileDescriptorCount() + (long) perNode * nodes + loops + OTHER_DESCRIPTORS;
      if (needed > os.getMaxFileDescriptorCount()) {
        violations.add(
            Text.format(
                "%,d open files, and the limit is %,d (raise it with 'ulimit -n')",
                needed, os.getMaxFileDescriptorCount()));
      }
    }
    return this;
  }

  /** A process for each node, where there is so much memory in all. */
  public HostLimits memory(long limitBytes) {
    return memory(nodes * DAEMON_BYTES, limitBytes, "of memory, and the limit is %,d MB");
  }

  /** A process for each node, on this host. */
  public HostLimits freeMemory() {
    long freeBytes = number("/proc/meminfo", "MemAvailable:\\s*(\\d+) kB") * 1024;
    boolean named = violations.stream().anyMatch(text -> text.contains("of memory"));
    return freeBytes < 0 || named
        ? this
        : memory(nodes * DAEMON_BYTES, freeBytes, "of memory, and only %,d MB is available");
  }

  /** Daemons in this process. */
  public HostLimits heap(long perNodeBytes) {
    return memory(
        nodes * perNodeBytes,
        Runtime.getRuntime().maxMemory(),
        "of memory, and Java's heap is limited to %,d MB (raise it with"
            + " SKYMESH_JAVA_OPTS=-Xmx...)");
  }

  /** Entries in the kernel's table of hardware addresses, which all namespaces share. */
  public HostLimits neighbours(int perNode) {
    long limit = number("/proc/sys/" + NEIGHBOUR_LIMIT.replace('.', '/'), "(\\d+)");
    if (limit >= 0 && (long) perNode * nodes > limit) {
      violations.add(
          Text.format(
              "%,d entries in the kernel's neighbour table, and the limit is %,d (raise the sysctl"
                  + " %s)",
              perNode * nodes, limit, NEIGHBOUR_LIMIT));
    }
    return this;
  }

  /** Fails with every limit that is too low. */
  public void require() {
    if (!violations.isEmpty()) {
      throw new RunFailedException(
          Text.count(nodes, "node")
              + " need "
              + String.join("; and ", violations)
              + ". --runtime sim needs less");
    }
  }

  private HostLimits memory(long neededBytes, long limitBytes, String format) {
    if (neededBytes > limitBytes) {
      violations.add(
          Text.format("%,d MB " + format, neededBytes / 1_000_000, limitBytes / 1_000_000));
    }
    return this;
  }

  /** The number in the first line of a file that matches; -1 if there is none. */
  private static long number(String file, String pattern) {
    try {
      return Files.readAllLines(Path.of(file)).stream()
          .map(Pattern.compile(pattern)::matcher)
          .filter(Matcher::matches)
          .mapToLong(match -> Long.parseLong(match.group(1)))
          .findFirst()
          .orElse(-1);
    } catch (IOException e) {
      return -1;
    }
  }
}
