package io.skymesh.controller.live;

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
final class Questions {
  /** A role that has stalled must not make them pile up. */
  private static final int MOST_OPEN = 256;

  private final Map<Integer, Open> open = new HashMap<>();
  private int last;

  private record Open(Roster.Seat seat, CompletableFuture<ControlMessage.Answer> answer) {}

  <T extends ControlMessage.Answer> CompletableFuture<T> ask(
      Roster.Seat seat, IntFunction<ControlMessage> question, Class<T> type) {
    if (seat.peer == null || open.size() >= MOST_OPEN) {
      return CompletableFuture.failedFuture(
          new RunFailedException(
              seat.peer == null
                  ? "the role that would know is away"
                  : "the run is too busy to answer"));
    }
    CompletableFuture<ControlMessage.Answer> answer = new CompletableFuture<>();
    open.put(++last, new Open(seat, answer));
    seat.send(question.apply(last));
    return answer.thenApply(type::cast);
  }

  <T extends ControlMessage.Answer> CompletableFuture<List<T>> askAll(
      List<Roster.Seat> seats, IntFunction<ControlMessage> question, Class<T> type) {
    List<CompletableFuture<T>> answers =
        seats.stream().map(seat -> ask(seat, question, type)).toList();
    return CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new))
        .thenApply(_ -> answers.stream().map(CompletableFuture::join).toList());
  }

  void onAnswer(ControlMessage.Answer answer) {
    Optional.ofNullable(open.remove(answer.request()))
        .ifPresent(asked -> asked.answer().complete(answer));
  }

  /** Fails those that some roles will never answer. */
  void abandon(Predicate<Roster.Seat> gone, String cause) {
    List<Open> lost = open.values().stream().filter(asked -> gone.test(asked.seat())).toList();
    open.values().removeAll(lost);
    lost.forEach(asked -> asked.answer().completeExceptionally(new RunFailedException(cause)));
  }
}
