package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.core.Json;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Headless Chromium, by the W3C WebDriver protocol. */
final class Browser implements AutoCloseable {
  private static final String ENTER = "\uE007";
  private static final String SHIFT = "\uE008";

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private final Shell shell;
  private String base;

  /** No name resolves in it but one, which leads to loopback, as an attacker's would be made to. */
  Browser(Shell shell) throws Exception {
    this.shell = shell;
    Fixtures.requireTool("chromedriver");
    Shell.Job driver = shell.start("chromedriver", "--port=0");
    Pattern ready = Pattern.compile("successfully on port (\\d+)");
    Fixtures.await("chromedriver", () -> ready.matcher(driver.out()).find());
    base =
        "http://127.0.0.1:"
            + ready.matcher(driver.out()).results().findFirst().orElseThrow().group(1)
            + "/session";
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--no-proxy-server",
                "--disable-dev-shm-usage",
                "--window-size=1400,1000",
                "--user-data-dir=" + Files.createTempDirectory(shell.folder, "profile"),
                "--host-resolver-rules=MAP other.example 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE"
                    + " 127.0.0.1"));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox");
    }
    Map<String, Object> wanted =
        Map.of(
            "goog:chromeOptions",
            Map.of("args", flags),
            "goog:loggingPrefs",
            Map.of("browser", "SEVERE"));
    base +=
        "/"
            + post("", Map.of("capabilities", Map.of("alwaysMatch", wanted)))
                .path("sessionId")
                .asText();
  }

  private JsonNode post(String route, Object body) throws Exception {
    JsonNode value = send("POST", route, Json.compact(body));
    assertThat(value.has("error")).as(route + " " + body + ": " + value.path("message")).isFalse();
    return value;
  }

  /** A shell with a prefix runs the driver in a network namespace that this JVM cannot reach. */
  private JsonNode send(String method, String route, byte[] body) throws Exception {
    byte[] answer =
        shell.prefix.isEmpty()
            ? http.send(
                    HttpRequest.newBuilder(URI.create(base + route))
                        .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                        .build(),
                    HttpResponse.BodyHandlers.ofByteArray())
                .body()
            : shell
                .start(
                    "curl",
                    "-sS",
                    "-X",
                    method,
                    "--data-raw",
                    new String(body, StandardCharsets.UTF_8),
                    base + route)
                .ok()
                .getBytes(StandardCharsets.UTF_8);
    return Json.read(answer, JsonNode.class).path("value");
  }

  void open(String url) throws Exception {
    post("/url", Map.of("url", url));
  }

  /** Opens the live map of a run that has started, and waits until it shows nodes. */
  void openMap(Shell.Job run) throws Exception {
    open(run.until("nodes ready;").api() + "/");
    await("map.nodes.size > 0 && !$('controls').disabled");
  }

  void reload() throws Exception {
    post("/refresh", Map.of());
  }

  /** Sets the size of the page, and not that of the window around it. */
  void resize(int width, int height) throws Exception {
    post(
        "/goog/cdp/execute",
        Map.of(
            "cmd",
            "Emulation.setDeviceMetricsOverride",
            "params",
            Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false)));
  }

  /** Clicks a link that opens a tab, and goes on in that tab. */
  void follow(String selector) throws Exception {
    String opener = get("/window").asText();
    click(selector);
    Fixtures.await("a new tab", () -> get("/window/handles").size() > 1);
    post(
        "/window",
        Map.of(
            "handle",
            get("/window/handles")
                .valueStream()
                .map(JsonNode::asText)
                .filter(tab -> !tab.equals(opener))
                .findFirst()
                .orElseThrow()));
  }

  /** Waits for a prompt that has some text, and answers it. */
  void answer(String question, String answer) throws Exception {
    Fixtures.await(question, () -> get("/alert/text").asText().contains(question));
    post("/alert/text", Map.of("text", answer));
    post("/alert/accept", Map.of());
  }

  private JsonNode get(String route) throws Exception {
    return send("GET", route, new byte[0]);
  }

  /** The text of every element that matches. */
  List<String> texts(String selector) throws Exception {
    return eval(
            "[...document.querySelectorAll(arguments[0])].map(each => each.innerText)", selector)
        .valueStream()
        .map(JsonNode::asText)
        .toList();
  }

  boolean isDisabled(String selector) throws Exception {
    return eval("document.querySelector(arguments[0]).matches(':disabled')", selector).asBoolean();
  }

  /** Presses a button several times before the page can hear of any of them. */
  void pressRepeatedly(String selector) throws Exception {
    eval("[1, 2, 3].forEach(() => document.querySelector(arguments[0]).click())", selector);
  }

  /** The pixel at a share of an element's width, half way down. */
  int[] pixelIn(String selector, double share) throws Exception {
    JsonNode box =
        eval("document.querySelector(arguments[0]).getBoundingClientRect().toJSON()", selector);
    return new int[] {
      (int) Math.round(box.path("left").asDouble() + share * box.path("width").asDouble()),
      (int) Math.round(box.path("top").asDouble() + box.path("height").asDouble() / 2)
    };
  }

  /** The value of an expression, once it is there if it is a promise. */
  JsonNode eval(String expression, Object... arguments) throws Exception {
    return post(
        "/execute/sync", Map.of("script", "return " + expression, "args", List.of(arguments)));
  }

  void await(String condition, Object... arguments) throws Exception {
    Fixtures.await(condition, () -> eval("Boolean(" + condition + ")", arguments).asBoolean());
  }

  String text(String selector) throws Exception {
    return eval("document.querySelector(arguments[0]).innerText", selector).asText();
  }

  void awaitText(String selector, String part) throws Exception {
    Fixtures.await(part + " in " + selector, () -> text(selector).contains(part));
  }

  private String element(String selector) throws Exception {
    return "/element/"
        + post("/element", Map.of("using", "css selector", "value", selector))
            .elements()
            .next()
            .asText();
  }

  void click(String selector) throws Exception {
    post(element(selector) + "/click", Map.of());
  }

  void type(String selector, String text) throws Exception {
    eval("document.querySelector(arguments[0]).select()", selector);
    post(element(selector) + "/value", Map.of("text", text));
  }

  void enter(String selector, String text) throws Exception {
    type(selector, text + ENTER);
  }

  /** Where the map has drawn a node, in pixels of the window. */
  int[] pixelOf(String id) throws Exception {
    await("map.nodes.get(map.ids.indexOf(arguments[0]))?.left", id);
    JsonNode at =
        eval(
            "(() => { const n = map.nodes.get(map.ids.indexOf(arguments[0])), box ="
                + " map.canvas.getBoundingClientRect(); const [x, y] = map.view.screen(n.x, n.y);"
                + " return [box.left + x, box.top + y] })()",
            id);
    return new int[] {at.get(0).asInt(), at.get(1).asInt()};
  }

  /** Presses at one pixel and lets go at another, which may be the same. */
  void drag(int[] from, int[] to, boolean shift) throws Exception {
    List<Map<String, Object>> mouse =
        List.of(
            Map.of("type", "pointerMove", "x", from[0], "y", from[1]),
                Map.of("type", "pointerDown", "button", 0),
            Map.of("type", "pointerMove", "x", to[0], "y", to[1], "duration", 50),
                Map.of("type", "pointerUp", "button", 0));
    Map<String, Object> idle = Map.of("type", "pause");
    List<Map<String, Object>> keys =
        shift
            ? List.of(
                Map.of("type", "keyDown", "value", SHIFT),
                idle,
                idle,
                idle,
                Map.of("type", "keyUp", "value", SHIFT))
            : List.of(idle);
    post(
        "/actions",
        Map.of(
            "actions",
            List.of(
                Map.of("type", "key", "id", "keys", "actions", keys),
                Map.of("type", "pointer", "id", "mouse", "actions", mouse))));
  }

  void doubleClick(int[] at) throws Exception {
    Map<String, Object> down = Map.of("type", "pointerDown", "button", 0);
    Map<String, Object> up = Map.of("type", "pointerUp", "button", 0);
    List<Map<String, Object>> mouse =
        List.of(Map.of("type", "pointerMove", "x", at[0], "y", at[1]), down, up, down, up);
    post(
        "/actions",
        Map.of("actions", List.of(Map.of("type", "pointer", "id", "mouse", "actions", mouse))));
  }

  void clickNode(String id, boolean shift) throws Exception {
    int[] at = pixelOf(id);
    drag(at, at, shift);
  }

  /** Scripts' errors and what the page's policy has refused, since the last call. */
  List<String> errors() throws Exception {
    return post("/se/log", Map.of("type", "browser"))
        .valueStream()
        .filter(entry -> !entry.path("source").asText().equals("network"))
        .map(entry -> entry.path("message").asText())
        .toList();
  }

  @Override
  public void close() throws Exception {
    send("DELETE", "", new byte[0]);
    http.close();
  }
}
