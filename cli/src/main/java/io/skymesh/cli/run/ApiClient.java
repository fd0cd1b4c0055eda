package io.skymesh.cli.run;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.controller.live.Status;
import io.skymesh.controller.report.Report;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.Explanation;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;

/** Calls a controller's HTTP API. */
public record ApiClient(String url) {
  private static final int TIMEOUT_MS = 30_000;

  public Status status() {
    return get("/status", Status.class);
  }

  public Explanation why(String a, String b) {
    return get(
        "/why?a="
            + URLEncoder.encode(a, StandardCharsets.UTF_8)
            + "&b="
            + URLEncoder.encode(b, StandardCharsets.UTF_8),
        Explanation.class);
  }

  public Report report() {
    return get("/report", Report.class);
  }

  private <T> T get(String route, Class<T> type) {
    try {
      HttpURLConnection http =
          (HttpURLConnection) URI.create(url + route).toURL().openConnection(Proxy.NO_PROXY);
      http.setConnectTimeout(TIMEOUT_MS);
      http.setReadTimeout(TIMEOUT_MS);
      int status = http.getResponseCode();
      try (InputStream body = status == 200 ? http.getInputStream() : http.getErrorStream()) {
        byte[] bytes = body == null ? new byte[0] : body.readAllBytes();
        if (status == 200) {
          return Json.read(bytes, type);
        }
        String cause =
            Json.read(bytes, JsonNode.class).path("error").asText("HTTP status " + status);
        throw status == 400 ? new BadInputException(cause) : new RunFailedException(cause);
      }
    } catch (JsonProcessingException e) {
      throw new RunFailedException(url + " does not answer as a Skymesh controller");
    } catch (IOException e) {
      throw new RunFailedException("cannot reach the controller at " + url, e);
    }
  }
}
