package io.skymesh.runtime.client;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.controller.http.ChangeHandler;
import io.skymesh.controller.live.orders.GatewayState;
import io.skymesh.controller.live.status.Status;
import io.skymesh.controller.store.StoredRun;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.capture.View;
import io.skymesh.core.control.Explanation;
import io.skymesh.core.control.Token;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.AppOutcome;
import io.skymesh.report.Report;
import io.skymesh.report.figures.Findings;
import io.skymesh.report.summary.EarlyEnd;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.ProtocolException;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Calls a controller's HTTP API. */
public record ApiClient(String url, Token ownerKey, @Nullable Tunnel tunnel) {
  private static final int TIMEOUT_MS = 30_000;
  private static final long VIEWER_TIMEOUT_NS = 5 * Nanos.SECOND;

  /** With these limits, a request fits the size that the API accepts. */
  private static final int APPS_PER_REQUEST = 50;

  private static final int MAX_CAUSE_LENGTH = 2_000;

  /** A tunnel to a controller in a cluster. The client's URL is the local end of the tunnel. */
  public interface Tunnel {
    /** Describes the far end, as in "release demo in namespace default". */
    String place();

    Token token();

    /** Why the latest request did not reach the controller, if that is known. */
    @Nullable String failure();
  }

  public ApiClient(String url, Token ownerKey) {
    this(url, ownerKey, null);
  }

  public ApiClient(String url) {
    this(url, Token.NONE);
  }

  /** Describes where the controller is, for messages to the user. */
  public String place() {
    return tunnel == null ? url : tunnel.place();
  }

  /** The runs whose results a release keeps, the latest first. */
  public List<StoredRun> runs() {
    return List.of(get("/runs", StoredRun[].class));
  }

  /** Returns false if the controller lacks the route, or if this user lacks the token for it. */
  public boolean offers(String route) {
    try {
      HttpURLConnection http = connect(route, TIMEOUT_MS);
      int status = http.getResponseCode();
      http.disconnect();
      return status != HttpURLConnection.HTTP_UNAUTHORIZED
          && status != HttpURLConnection.HTTP_NOT_FOUND;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Downloads one file of a stored run. */
  public void download(String run, String file, OutputStream to) throws IOException {
    HttpURLConnection http = connect("/internal/runs/" + run + "/" + encodePath(file), TIMEOUT_MS);
    try (InputStream body = responseBody(http)) {
      if (body.transferTo(to) != http.getContentLengthLong()) {
        throw new IOException("the download broke off");
      }
    }
  }

  /** Halts the roles of a run that is about to be stopped, and returns whether that is done. */
  public boolean halt() {
    return request("POST", "/internal/halt", "", Boolean.class);
  }

  /** Makes the run fail, so that the controller writes out the results that it has. */
  public void stop() {
    request("POST", "/internal/stop", "", Boolean.class);
  }

  /** Ends a run that goes on until it is stopped, and returns the scenario time of its end. */
  public double finish() {
    return request("POST", "/stop", "", JsonNode.class).path("endS").asDouble();
  }

  public void addFindings(Findings findings) {
    for (Findings part : findings.parts()) {
      post("/internal/findings", part);
    }
  }

  public void addApps(List<AppOutcome> ended) {
    for (int from = 0; from < ended.size(); from += APPS_PER_REQUEST) {
      post("/internal/apps", ended.subList(from, Math.min(from + APPS_PER_REQUEST, ended.size())));
    }
  }

  /** Tells the controller why its run is being ended, for the pages that it makes. */
  public void announceEnd(String runId, EarlyEnd end) {
    String cause = end.cause().substring(0, Math.min(end.cause().length(), MAX_CAUSE_LENGTH));
    post(
        "/internal/end",
        new ChangeHandler.EndNotice(runId, new EarlyEnd(end.interrupted(), cause)));
  }

  /** Gives the open live maps some seconds to fetch the outcome, before the controller is ended. */
  public void awaitViewers() {
    long deadlineNs = System.nanoTime() + VIEWER_TIMEOUT_NS;
    try {
      while (!get("/internal/viewers", Boolean.class) && System.nanoTime() - deadlineNs < 0) {
        LockSupport.parkNanos(50 * Nanos.MILLISECOND);
      }
    } catch (RunFailedException _) {
      // The controller has gone, so there is nothing left to fetch.
    }
  }

  private void post(String route, Object body) {
    request("POST", route, new String(Json.compact(body), StandardCharsets.UTF_8), Boolean.class);
  }

  public Status status() {
    return get("/status", Status.class);
  }

  public Explanation why(String a, String b) {
    return get("/why?a=" + encode(a) + "&b=" + encode(b), Explanation.class);
  }

  public Report report() {
    return get("/report", Report.class);
  }

  /** Returns a report of what has been measured so far, which is marked incomplete. */
  public Report partialReport() {
    return get("/report?partial", Report.class);
  }

  public String text(String route) {
    try (InputStream body = open(route, TIMEOUT_MS)) {
      return new String(body.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  public List<Report.LiveFault> faults() {
    return List.of(get("/faults", Report.LiveFault[].class));
  }

  /** Starts a fault, which is written as a scenario's event. */
  public Report.LiveFault addFault(String event) {
    return request("POST", "/faults", event, Report.LiveFault.class);
  }

  public Report.LiveFault endFault(int id) {
    return request("DELETE", "/faults/" + id, "", Report.LiveFault.class);
  }

  public List<GatewayState> gateways() {
    return List.of(get("/gateways", GatewayState[].class));
  }

  /** Adds a gateway, which is written as an entry of a scenario's {@code gateways}. */
  public GatewayState addGateway(String entry) {
    return request("POST", "/gateways", entry, GatewayState.class);
  }

  public GatewayState closeGateway(int id) {
    return request("DELETE", "/gateways/" + id, "", GatewayState.class);
  }

  private <T> T request(String method, String route, String body, Class<T> type) {
    try {
      HttpURLConnection http = connect(route, TIMEOUT_MS);
      http.setRequestMethod(method);
      http.setRequestProperty(Token.OWNER_HEADER, ownerKey.text());
      http.setDoOutput(true);
      try (OutputStream out = http.getOutputStream()) {
        out.write(body.getBytes(StandardCharsets.UTF_8));
      }
      try (InputStream in = responseBody(http)) {
        return Json.read(in.readAllBytes(), type);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /**
   * Opens the stream of a live capture. It has no read timeout, because a capture may be idle for
   * any length of time.
   */
  public ChunkStream capture(View view, List<String> ends) {
    String query = ends.stream().map(id -> "&end=" + encode(id)).collect(Collectors.joining());
    return stream("/internal/capture?view=" + view.label() + query);
  }

  /** Opens the stream of all the events of a run whose time has not started. */
  public ChunkStream events() {
    return stream("/internal/events");
  }

  /** Opens the stream of the live tracks of a run whose time has not started. */
  public ChunkStream tracks() {
    return stream("/internal/tracks");
  }

  /** Opens a request whose body takes the batches of feeds, for as long as it stays open. */
  public OutputStream feedStream() throws IOException {
    HttpURLConnection http = connect("/internal/feeds", TIMEOUT_MS);
    http.setRequestMethod("POST");
    http.setDoOutput(true);
    http.setChunkedStreamingMode(1 << 16);
    return http.getOutputStream();
  }

  private ChunkStream stream(String route) {
    try {
      return new ChunkStream(open(route, 0));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Sends a track file, under the name that the scenario has for it. */
  public void upload(Path file, String name) {
    try {
      // The request waits for 100 Continue, because a rejection in the middle of the body would
      // show only as a broken connection.
      HttpURLConnection http = connect("/files/" + encodePath(name), TIMEOUT_MS);
      http.setRequestMethod("PUT");
      http.setRequestProperty("Expect", "100-continue");
      http.setDoOutput(true);
      http.setFixedLengthStreamingMode(Files.size(file));
      try (OutputStream body = http.getOutputStream()) {
        Files.copy(file, body);
      } catch (ProtocolException _) {
        // The controller has rejected the upload, and its response gives the cause.
      }
      responseBody(http).close();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  public <T> T get(String route, Class<T> type) {
    try (InputStream body = open(route, TIMEOUT_MS)) {
      return Json.read(body.readAllBytes(), type);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private InputStream open(String route, int readTimeoutMs) throws IOException {
    return responseBody(connect(route, readTimeoutMs));
  }

  private HttpURLConnection connect(String route, int readTimeoutMs) throws IOException {
    HttpURLConnection http =
        (HttpURLConnection) URI.create(url + route).toURL().openConnection(Proxy.NO_PROXY);
    http.setConnectTimeout(TIMEOUT_MS);
    http.setReadTimeout(readTimeoutMs);
    String token = (tunnel == null ? Token.fromEnvironment() : tunnel.token()).text();
    if (!token.isEmpty()) {
      http.setRequestProperty("Authorization", "Bearer " + token);
    }
    return http;
  }

  private static InputStream responseBody(HttpURLConnection http) throws IOException {
    int status = http.getResponseCode();
    if (status == 401) {
      throw new RunFailedException("this needs the run's token in " + Token.VARIABLE);
    }
    if (status == 200) {
      return http.getInputStream();
    }
    try (InputStream body =
        Objects.requireNonNullElse(http.getErrorStream(), InputStream.nullInputStream())) {
      byte[] json = body.readAllBytes();
      // The body may be empty, because the JDK drops the body of a response that rejects an upload.
      String fallback = "the controller answers with HTTP status " + status;
      String cause =
          json.length == 0
              ? fallback
              : Json.read(json, JsonNode.class).path("error").asText(fallback);
      throw status == 400 ? new BadInputException(cause) : new RunFailedException(cause);
    }
  }

  private RunFailedException failure(IOException cause) {
    if (tunnel != null) {
      return new RunFailedException(
          "cannot reach the controller of "
              + tunnel.place()
              + ": "
              + Objects.requireNonNullElse(tunnel.failure(), RunFailedException.describe(cause)));
    }
    return cause instanceof JsonProcessingException
        ? new RunFailedException(url + " does not answer as a Skymesh controller")
        : new RunFailedException("cannot reach the controller at " + url, cause);
  }

  private static String encodePath(String path) {
    return encode(path).replace("+", "%20").replace("%2F", "/");
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }
}
