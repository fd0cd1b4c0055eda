package io.skymesh.node.device;

import io.netty.channel.EventLoop;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.socket.DescriptorWatch;
import io.skymesh.net.socket.Libc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Keeps the nodes' names in a container's hosts file. */
record HostsFile(Path file, List<String> ofNodes, String ownName) {
  private static final int IN_CLOSE_WRITE = 8;
  private static final int EVENTS_BYTES = 4_096;

  /**
   * Adds the names, and adds them again whenever the file is rewritten. A kubelet does that each
   * time that it starts one of the pod's containers.
   */
  void maintain(EventLoop loop) {
    try {
      int events = Libc.call("inotify_init1", Libc.NON_BLOCKING | Libc.CLOSE_ON_EXEC);
      DescriptorWatch.watch(loop, events, () -> onRewritten(events));
      Libc.call("inotify_add_watch", events, Libc.text(file.toString()), IN_CLOSE_WRITE);
    } catch (IOException e) {
      System.err.println(
          "skymesh node: warning: a new container may empty " + file + ": " + e.getMessage());
    }
    try {
      update();
    } catch (IOException e) {
      throw new RunFailedException("cannot write the nodes' names to " + file, e);
    }
  }

  private void onRewritten(int events) {
    try {
      Libc.call("read", events, new byte[EVENTS_BYTES], EVENTS_BYTES);
      update();
    } catch (IOException e) {
      System.err.println("skymesh node: warning: cannot restore " + file + ": " + e.getMessage());
    }
  }

  /**
   * Keeps the other lines, except the one that gives this node's name an address outside the mesh.
   * The file is written in place, as it is a mount that other containers may share.
   */
  private void update() throws IOException {
    List<String> present = Files.readAllLines(file);
    Set<String> lines = new LinkedHashSet<>(ofNodes);
    if (!new HashSet<>(present).containsAll(lines)) {
      present.stream()
          .filter(line -> !List.of(line.split("\\s+", -1)).contains(ownName))
          .forEach(lines::add);
      Files.writeString(file, String.join("\n", lines) + "\n");
    }
  }
}
