package io.skymesh.controller.live.inspection;

import io.skymesh.controller.live.registry.Registration;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ControlMessage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/** Matches the controller's requests to the answers that the roles send back. */
public final class PendingRequests {
  /** Limits the requests that can pile up while a role is stalled. */
  private static final int MAX_PENDING = 256;

  private final Map<Integer, Pending> open = new HashMap<>();
  private int lastId;

  private record Pending(
      Registration registration, CompletableFuture<ControlMessage.Answer> answer) {}

  <T extends ControlMessage.Answer> CompletableFuture<T> send(
      Registration registration, IntFunction<ControlMessage> message, Class<T> type) {
    if (registration.connection() == null || open.size() >= MAX_PENDING) {
      return CompletableFuture.failedFuture(
          new RunFailedException(
              registration.connection() == null
                  ? "the role that would know is away"
                  : "the run is too busy to answer"));
    }
    CompletableFuture<ControlMessage.Answer> answer = new CompletableFuture<>();
    open.put(++lastId, new Pending(registration, answer));
    registration.send(message.apply(lastId));
    return answer.thenApply(type::cast);
  }

  <T extends ControlMessage.Answer> CompletableFuture<List<T>> sendToAll(
      List<Registration> registrations, IntFunction<ControlMessage> message, Class<T> type) {
    List<CompletableFuture<T>> answers =
        registrations.stream().map(registration -> send(registration, message, type)).toList();
    return CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new))
        .thenApply(_ -> answers.stream().map(CompletableFuture::join).toList());
  }

  public void onAnswer(ControlMessage.Answer answer) {
    Optional.ofNullable(open.remove(answer.request()))
        .ifPresent(pending -> pending.answer().complete(answer));
  }

  /** Fails the pending requests to all roles that match, because those roles will never answer. */
  public void abandon(Predicate<Registration> gone, String cause) {
    List<Pending> lost =
        open.values().stream().filter(pending -> gone.test(pending.registration())).toList();
    open.values().removeAll(lost);
    lost.forEach(pending -> pending.answer().completeExceptionally(new RunFailedException(cause)));
  }
}
