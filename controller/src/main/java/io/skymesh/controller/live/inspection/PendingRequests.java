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

/** The questions that roles have yet to answer. */
public final class PendingRequests {
  /** A role that has stalled must not make them pile up. */
  private static final int MAX_OPEN = 256;

  private final Map<Integer, Open> open = new HashMap<>();
  private int last;

  private record Open(Registration registration, CompletableFuture<ControlMessage.Answer> answer) {}

  <T extends ControlMessage.Answer> CompletableFuture<T> ask(
      Registration registration, IntFunction<ControlMessage> question, Class<T> type) {
    if (registration.connection() == null || open.size() >= MAX_OPEN) {
      return CompletableFuture.failedFuture(
          new RunFailedException(
              registration.connection() == null
                  ? "the role that would know is away"
                  : "the run is too busy to answer"));
    }
    CompletableFuture<ControlMessage.Answer> answer = new CompletableFuture<>();
    open.put(++last, new Open(registration, answer));
    registration.send(question.apply(last));
    return answer.thenApply(type::cast);
  }

  <T extends ControlMessage.Answer> CompletableFuture<List<T>> askAll(
      List<Registration> registrations, IntFunction<ControlMessage> question, Class<T> type) {
    List<CompletableFuture<T>> answers =
        registrations.stream().map(registration -> ask(registration, question, type)).toList();
    return CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new))
        .thenApply(_ -> answers.stream().map(CompletableFuture::join).toList());
  }

  public void onAnswer(ControlMessage.Answer answer) {
    Optional.ofNullable(open.remove(answer.request()))
        .ifPresent(asked -> asked.answer().complete(answer));
  }

  /** Fails those that some roles will never answer. */
  public void abandon(Predicate<Registration> gone, String cause) {
    List<Open> lost =
        open.values().stream().filter(asked -> gone.test(asked.registration())).toList();
    open.values().removeAll(lost);
    lost.forEach(asked -> asked.answer().completeExceptionally(new RunFailedException(cause)));
  }
}
