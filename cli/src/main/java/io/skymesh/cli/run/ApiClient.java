package io.skymesh.cli.run;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.controller.live.Status;
import io.skymesh.controller.report.Report;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.capture.View;
import io.skymesh.core.control.Explanation;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Calls a controller's HTTP API. */
public record ApiClient(String url) {
  private static final int TIMEOUT_MS = 30_000;

  public Status status() {
    return get("/status", Status.class);
  }

  public Explanation why(String a, String b) {
    return get("/why?a=" + encode(a) + "&b=" + encode(b), Explanation.class);
  }

  public Report report() {
    return get("/report", Report.class);
  }

  /** The chunks of a live capture. It may be silent for any length of time. */
  public InputStream capture(View view, List<String> ends) {
    String query = ends.stream().map(id -> "&end=" + encode(id)).collect(Collectors.joining());
    try {
      return open("/internal/capture?view=" + view.label() + query, 0);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private <T> T get(String route, Class<T> type) {
    try (InputStream body = open(route, TIMEOUT_MS)) {
      return Json.read(body.readAllBytes(), type);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private InputStream open(String route, int readTimeoutMs) throws IOException {
    HttpURLConnection http =
        (HttpURLConnection) URI.create(url + route).toURL().openConnection(Proxy.NO_PROXY);
    http.setConnectTimeout(TIMEOUT_MS);
    http.setReadTimeout(readTimeoutMs);
    int status = http.getResponseCode();
    if (status == 200) {
      return http.getInputStream();
    }
    try (InputStream body =
        Objects.requireNonNullElse(http.getErrorStream(), InputStream.nullInputStream())) {
      String cause =
          Json.read(body.readAllBytes(), JsonNode.class)
              .path("error")
              .asText("HTTP status " + status);
      throw status == 400 ? new BadInputException(cause) : new RunFailedException(cause);
    }
  }

  private RunFailedException failure(IOException cause) {
    return cause instanceof JsonProcessingException
        ? new RunFailedException(url + " does not answer as a Skymesh controller")
        : new RunFailedException("cannot reach the controller at " + url, cause);
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }
}
