package io.skymesh.net.metrics;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the HTTP requests of one connection to a node, and makes their answers. */
final class PageExchange {
  private static final int MAX_REQUEST_CHARS = 8 << 10;
  private static final String END_OF_HEAD = "\r\n\r\n";
  private static final String JSON = "application/json";

  private final PlainPage page;
  private String unread = "";
  private boolean closing;

  PageExchange(PlainPage page) {
    this.page = page;
  }

  void add(ByteBuffer bytes) {
    byte[] copy = new byte[bytes.remaining()];
    bytes.get(copy);
    unread = closing ? "" : unread.concat(new String(copy, StandardCharsets.ISO_8859_1));
  }

  /**
   * The answer to the next whole request, or null if there is none.
   *
   * @param last whether to close the connection after this answer, even if Prometheus asked
   */
  byte @Nullable [] nextAnswer(boolean last) {
    if (closing) {
      return null;
    }
    int end = unread.indexOf(END_OF_HEAD);
    if (end < 0 || end > MAX_REQUEST_CHARS) {
      return unread.length() > MAX_REQUEST_CHARS
          ? refusal("400 Bad Request", "the request is too long")
          : null;
    }
    String head = unread.substring(0, end + 2);
    unread = unread.substring(end + END_OF_HEAD.length());
    // Only Prometheus is sure to come back, so only its connection is kept.
    closing = last || !head.contains("\nX-Prometheus-");
    return answer(head.substring(0, head.indexOf('\r')).split(" ", -1));
  }

  /** Whether the connection is to be closed after the answers so far. */
  boolean isClosing() {
    return closing;
  }

  void end() {
    closing = true;
  }

  private byte[] answer(String[] requestLine) {
    if (requestLine.length != 3 || !requestLine[2].startsWith("HTTP/1.")) {
      return refusal("400 Bad Request", "not a valid HTTP request");
    }
    if (!requestLine[0].equals("GET")) {
      return refusal("405 Method Not Allowed", "only GET is allowed");
    }
    return switch (requestLine[1].split("\\?", 2)[0]) {
      case "/metrics" -> response("200 OK", PlainPage.CONTENT_TYPE, page.render());
      case "/healthz" -> response("200 OK", JSON, "true\n");
      default -> refusal("404 Not Found", "a node serves /metrics and /healthz");
    };
  }

  private byte[] refusal(String status, String message) {
    closing = true;
    return response(status, JSON, "{\"error\": \"" + message + "\"}\n");
  }

  private byte[] response(String status, String type, String text) {
    byte[] body = text.getBytes(StandardCharsets.UTF_8);
    byte[] head =
        ("HTTP/1.1 "
                + status
                + "\r\ncontent-type: "
                + type
                + "\r\nx-content-type-options: nosniff\r\ncontent-length: "
                + body.length
                + (closing ? "\r\nconnection: close" : "")
                + END_OF_HEAD)
            .getBytes(StandardCharsets.ISO_8859_1);
    byte[] whole = Arrays.copyOf(head, head.length + body.length);
    System.arraycopy(body, 0, whole, head.length, body.length);
    return whole;
  }
}
