package io.skymesh.report.page;

import io.skymesh.core.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the templates and scripts of the web pages from the class path, and assembles a page. */
public final class PageResources {
  private static final Pattern SLOT = Pattern.compile("\\{\\{([\\w.-]+)}}");

  private static final List<String> MAP_SCRIPTS =
      List.of(
          "elements.js",
          "projection.js",
          "basemap.js",
          "viewport.js",
          "map-marks.js",
          "map-renderer.js",
          "map-legend.js",
          "network-map.js");

  private PageResources() {}

  public static String text(String name) {
    try (InputStream in =
        Objects.requireNonNull(PageResources.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Joins the scripts of the map and some further ones into the script of a page. */
  public static String script(List<String> files) {
    return Stream.concat(MAP_SCRIPTS.stream(), files.stream())
        .map(PageResources::text)
        .collect(Collectors.joining("\n", "\"use strict\";\n", ""));
  }

  /**
   * Makes a page that needs no other file. The page's content security policy allows only the given
   * scripts, so that no text from a user can run as a script.
   *
   * @param heldScripts those of pages that this page holds and opens, as they inherit its policy
   * @param values markup for the slots of the template; any other slot names a file to include
   */
  public static String page(
      String template, String script, List<String> heldScripts, Map<String, String> values) {
    Map<String, String> all = new HashMap<>(values);
    all.put("script", script);
    all.put(
        "policy",
        "default-src 'none'; img-src data:; style-src 'unsafe-inline'; connect-src 'self';"
            + " form-action 'none'; worker-src blob:; script-src"
            + Stream.concat(Stream.of(script), heldScripts.stream())
                .map(each -> " 'sha256-" + Base64.getEncoder().encodeToString(sha256(each)) + "'")
                .collect(Collectors.joining()));
    return fill(template, all);
  }

  /**
   * Fills each {@code {{slot}}} of a template once, so that a value may itself look like a slot.
   *
   * @param values markup for the slots; any other slot names a file to include
   */
  public static String fill(String template, Map<String, String> values) {
    return SLOT.matcher(text(template))
        .replaceAll(
            slot ->
                Matcher.quoteReplacement(
                    values.containsKey(slot.group(1))
                        ? values.get(slot.group(1))
                        : text(slot.group(1))));
  }

  /** Escapes a user's text for HTML or SVG. */
  public static String escape(String text) {
    return Text.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  public static byte[] sha256(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
