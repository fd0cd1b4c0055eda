package io.skymesh.node.device;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.air.Ipv6;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the multicast groups that a node's applications have joined on one interface. */
public final class GroupMemberships {
  private static final Path FOLDER = Path.of("/proc/thread-self/net");

  private final int index;

  /**
   * These files show the namespace in which they were opened. Each is null if the kernel lacks it.
   */
  private final @Nullable RandomAccessFile ipv4 = open("igmp");

  private final @Nullable RandomAccessFile ipv6 = open("igmp6");

  GroupMemberships(int index) throws IOException {
    this.index = index;
  }

  public Set<Ipv6.Address> read() {
    Set<Ipv6.Address> groups = new HashSet<>();
    String wanted = Integer.toString(index);
    String current = "";
    // A line that starts with an interface's index is followed by an indented line for each group.
    for (String[] columns : rows(ipv4)) {
      current = columns[0].isEmpty() ? current : columns[0];
      if (columns[0].isEmpty() && current.equals(wanted)) {
        ByteBuffer word = ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.nativeOrder());
        word.putInt(0, HexFormat.fromHexDigits(columns[1]));
        groups.add(Ipv6.Address.ofIpv4(word.order(ByteOrder.BIG_ENDIAN).getInt()));
      }
    }
    for (String[] columns : rows(ipv6)) {
      if (columns[0].equals(wanted)) {
        groups.add(Ipv6.Address.read(HexFormat.of().parseHex(columns[2]), 0));
      }
    }
    return groups;
  }

  private static @Nullable RandomAccessFile open(String name) throws IOException {
    Path file = FOLDER.resolve(name);
    return Files.exists(file) ? new RandomAccessFile(file.toFile(), "r") : null;
  }

  private static List<String[]> rows(@Nullable RandomAccessFile file) {
    List<String[]> rows = new ArrayList<>();
    try {
      if (file != null) {
        file.seek(0);
        for (String line = file.readLine(); line != null; line = file.readLine()) {
          rows.add(line.split("\\s+", -1));
        }
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot read its multicast groups", e);
    }
    return rows;
  }
}
