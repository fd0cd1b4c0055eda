package io.skymesh.core.apps;

import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.air.MeshIpv6;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** The names under which applications find nodes. */
public final class HostNames {
  private static final String DOMAIN = ".mesh";
  private static final int MAX_STEM_LENGTH = 56;

  /** A resolver reads a name of this form as an address, and never looks it up. */
  private static final Pattern NUMBER = Pattern.compile("[0-9]+|0[xX][0-9a-fA-F]*");

  private final List<String> names = new ArrayList<>();

  /**
   * Derives the names from the nodes' ids. Host names ignore case and allow few characters, so two
   * ids can give the same name. Both nodes then get a numbered name instead, because a packet would
   * otherwise go to the wrong node unnoticed.
   */
  public HostNames(List<String> ids) {
    List<String> stems = ids.stream().map(HostNames::stem).toList();
    Map<String, Integer> uses = new HashMap<>(Map.of("localhost", 1));
    stems.forEach(stem -> uses.merge(fold(stem), 1, Integer::sum));
    for (String stem : stems) {
      String name = stem;
      if (uses.getOrDefault(fold(stem), 0) > 1) {
        do {
          name += "-" + names.size();
        } while (uses.putIfAbsent(fold(name), 1) != null);
      }
      names.add(name);
    }
  }

  /** The shortest name that finds a node. */
  public String of(int node) {
    String name = names.get(node);
    return NUMBER.matcher(name).matches() ? name + DOMAIN : name;
  }

  /** The lines of a hosts file for all nodes. Those of IPv4 come first. */
  public List<String> lines(boolean withIpv6) {
    List<String> lines = new ArrayList<>();
    for (int node = 0; node < names.size(); node++) {
      lines.add(line(MeshAddress.text(node), node));
    }
    for (int node = 0; withIpv6 && node < names.size(); node++) {
      lines.add(line(MeshIpv6.of(node).text(), node));
    }
    return lines;
  }

  private String line(String address, int node) {
    return address + " " + names.get(node) + " " + names.get(node) + DOMAIN;
  }

  private static String stem(String id) {
    // This avoids a regular expression, because every daemon does it for every node while it
    // starts.
    StringBuilder stem = new StringBuilder();
    for (int at = 0; at < id.length() && stem.length() < MAX_STEM_LENGTH; ) {
      int c = id.codePointAt(at);
      boolean allowed = c == '_' || (c < 0x80 && Character.isLetterOrDigit(c));
      stem.append(allowed ? (char) c : at == 0 ? '_' : '-');
      at += Character.charCount(c);
    }
    return stem.toString();
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
