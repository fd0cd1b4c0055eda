package io.skymesh.net.role;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.RunFailedException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

/**
 * How a role's container ends. Kubernetes restarts a container that ends, so it must outlast a
 * failed run.
 */
class LingerTest {
  /** The controller goes as soon as somebody waits for that, so the test needs no second thread. */
  private static final class ControllerGone extends CompletableFuture<Void> {
    boolean awaited;

    @Override
    public Void join() {
      awaited = true;
      return null;
    }
  }

  private final ControllerGone controllerGone = new ControllerGone();

  @Test
  void afterAFinishedRunItWaitsForTheController() {
    RoleHost.linger(CompletableFuture.completedFuture(null), controllerGone);

    assertThat(controllerGone.awaited).isTrue();
  }

  @Test
  void afterAFailedRunItWaitsForTheControllerAndThenFails() {
    RunFailedException failure = new RunFailedException("no TUN");

    assertThatThrownBy(
            () -> RoleHost.linger(CompletableFuture.failedFuture(failure), controllerGone))
        .cause()
        .isSameAs(failure);
    assertThat(controllerGone.awaited).isTrue();
  }

  @Test
  void aSilentControllerIsNoFailureOfTheRole() {
    RunFailedException failure =
        new RunFailedException("gave up on the controller", new TimeoutException("no answer"));

    assertThatCode(() -> RoleHost.linger(CompletableFuture.failedFuture(failure), controllerGone))
        .doesNotThrowAnyException();
    assertThat(controllerGone.awaited).isTrue();
  }
}
