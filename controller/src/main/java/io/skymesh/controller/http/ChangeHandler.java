package io.skymesh.controller.http;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpMethod;
import io.skymesh.controller.live.ControllerMachine;
import io.skymesh.controller.live.orders.OrderHandler;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.Token;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.http.HttpServer;
import io.skymesh.report.AppOutcome;
import io.skymesh.report.figures.Findings;
import io.skymesh.report.summary.EarlyEnd;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Handles the routes that change a run. It runs on the controller's event loop, after {@link
 * TokenHandler} has checked the request.
 */
public final class ChangeHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
  private static final Pattern ADD =
      Pattern.compile(
          "/(faults|gateways|flows|nodes|moves|pause|resume|stop|internal/(?:halt|stop|findings|apps|end))");
  private static final Pattern END = Pattern.compile("/(faults|gateways|flows)/(\\d{1,9})");

  private final ControllerMachine controller;
  private final Token ownerKey;

  /**
   * The runtime's word on why it ends a run. It names the run, as a new one may have its address.
   */
  public record EndNotice(String runId, EarlyEnd end) {}

  public ChangeHandler(ControllerMachine controller, Token ownerKey) {
    this.controller = controller;
    this.ownerKey = ownerKey;
  }

  @Override
  public boolean acceptInboundMessage(Object message) {
    return message instanceof FullHttpRequest request
        && request.decoderResult().isSuccess()
        && (request.method().equals(HttpMethod.POST)
            ? ADD.matcher(request.uri()).matches()
            : request.method().equals(HttpMethod.DELETE) && END.matcher(request.uri()).matches());
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
    HttpServer.Reply reply;
    try {
      reply = handle(request);
    } catch (BadInputException | RunFailedException e) {
      reply =
          HttpServer.Reply.error(
              e instanceof BadInputException ? 400 : 503, RunFailedException.describe(e));
    }
    HttpServer.send(context, reply);
  }

  private HttpServer.Reply handle(FullHttpRequest request) {
    Matcher end = END.matcher(request.uri());
    int id = end.matches() ? Integer.parseInt(end.group(2)) : -1;
    String body = request.content().toString(StandardCharsets.UTF_8);
    String route = id < 0 ? request.uri().substring(1) : end.group(1);
    if (route.equals("stop")) {
      return HttpServer.Reply.json(
          Map.of("endS", Nanos.toSeconds(controller.stop(System.nanoTime()))));
    }
    if (route.equals("internal/halt")) {
      return HttpServer.Reply.json(controller.halt(System.nanoTime()));
    }
    if (route.equals("internal/stop")) {
      controller.fail("it was stopped");
      return HttpServer.Reply.json(true);
    }
    if (route.equals("internal/findings")) {
      return addFindings(body);
    }
    if (route.equals("internal/apps")) {
      controller.reporter().add(List.of(read(body, AppOutcome[].class, "the outcomes of apps")));
      return HttpServer.Reply.json(true);
    }
    if (route.equals("internal/end")) {
      EndNotice notice = read(body, EndNotice.class, "why the run ends");
      boolean ofThisRun = controller.status(System.nanoTime()).runId().equals(notice.runId());
      if (ofThisRun) {
        controller.reporter().add(notice.end());
      }
      return HttpServer.Reply.json(ofThisRun);
    }
    if (!route.equals("gateways")) {
      return HttpServer.Reply.json(applyOrder(route, id, body, System.nanoTime()));
    }
    if (!ownerKey.admits(request.headers().get(Token.OWNER_HEADER))) {
      return HttpServer.Reply.error(
          403,
          "only the run's owner may change its gateways: use 'skymesh forward' as that user,"
              + " with --run in place of --api, or start the run with "
              + Token.VARIABLE);
    }
    return HttpServer.Reply.json(
        id < 0 ? controller.addGateway(body) : controller.closeGateway(id));
  }

  private HttpServer.Reply addFindings(String body) {
    if (!controller.report().isDone()) {
      return HttpServer.Reply.error(409, "the run has not ended yet");
    }
    controller.reporter().add(read(body, Findings.class, "the findings of a run"));
    return HttpServer.Reply.json(true);
  }

  private static <T> T read(String body, Class<T> type, String expected) {
    try {
      return Json.read(body.getBytes(StandardCharsets.UTF_8), type);
    } catch (IOException _) {
      throw new BadInputException("expected " + expected);
    }
  }

  private Object applyOrder(String route, int id, String body, long nowNs) {
    OrderHandler orderHandler = controller.orderHandler();
    return switch (route) {
      case "faults" ->
          id < 0 ? orderHandler.addFault(body, nowNs) : orderHandler.endFault(id, nowNs);
      case "flows" ->
          id < 0 ? orderHandler.startFlow(body, nowNs) : orderHandler.stopFlow(id, nowNs);
      case "nodes" -> orderHandler.addNode(body, nowNs);
      case "moves" -> orderHandler.move(body, nowNs);
      default -> orderHandler.pause(route.equals("pause"), nowNs);
    };
  }
}
