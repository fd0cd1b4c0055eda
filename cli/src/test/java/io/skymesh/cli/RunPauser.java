package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.runtime.client.ApiClient;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;

/** Holds a live run's time while a test runs commands, so that a slow host cannot make it late. */
record RunPauser(String url, String token) {
  RunPauser(String url) {
    this(url, "");
  }

  /** Lets at least this much scenario time pass, and then pauses the run. */
  void holdAfter(double seconds) throws Exception {
    ApiClient api = new ApiClient(url);
    double untilS = api.status().timeS() + seconds;
    if (api.status().paused()) {
      release();
    }
    Fixtures.await("second " + untilS, () -> api.status().timeS() >= untilS);
    post("/pause");
  }

  void release() throws IOException {
    post("/resume");
  }

  private void post(String route) throws IOException {
    HttpURLConnection http =
        (HttpURLConnection) URI.create(url + route).toURL().openConnection(Proxy.NO_PROXY);
    http.setRequestMethod("POST");
    if (!token.isEmpty()) {
      http.setRequestProperty("Authorization", "Bearer " + token);
    }
    assertThat(http.getResponseCode()).as(route).isEqualTo(200);
    http.disconnect();
  }
}
