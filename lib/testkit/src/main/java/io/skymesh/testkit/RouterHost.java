package io.skymesh.testkit;

import io.skymesh.core.DropReason;
import io.skymesh.core.PluginErrors;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Reception;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds one node's router while it runs, and counts every packet that it hands to the router. */
final class RouterHost {
  private final NetworkState network;
  private final int address;
  private @Nullable Router router;
  private int starts;
  private Reception reception = new Reception(false, Double.NaN);

  /** Changes whenever a router stops, which cancels that router's timers. */
  private int generation;

  RouterHost(NetworkState network, int address) {
    this.network = network;
    this.address = address;
  }

  void start(RouterContext context) {
    stop();
    starts++;
    router =
        PluginErrors.requireResult(
            network.protocol.newRouter(context),
            "newRouter",
            "routing protocol",
            network.protocol.name());
  }

  void stop() {
    network.accounting.onRouterStopped(address, buffered());
    router = null;
    generation++;
  }

  Router router() {
    if (router == null) {
      throw new IllegalStateException("node " + address + " has no router: start it first");
    }
    return router;
  }

  boolean restarted() {
    return starts > 1;
  }

  Reception reception() {
    return reception;
  }

  int buffered() {
    return router == null ? 0 : router.buffered();
  }

  List<Packet> bufferedPackets() {
    return router == null ? List.of() : router.bufferedPackets();
  }

  void schedule(long delayNs, Runnable task) {
    int scheduledIn = generation;
    network.clock.schedule(
        delayNs,
        () -> {
          if (generation == scheduledIn) {
            task.run();
          }
        });
  }

  void send(int destination, Packet payload) {
    Router running = router();
    network.accounting.onHandedToRouter(address);
    running.onSend(destination, payload);
  }

  /** Takes a frame that has come over the channel. */
  void receive(AirFrame frame, Reception how) {
    reception = how;
    Packet packet = frame.packet();
    if (frame.isData()) {
      network.accounting.traceOf(packet).onArrived(frame.from(), address);
      receiveData(frame.from(), new Packet(packet.bytes(), packet.trace().afterHop()));
    } else if (router != null) {
      router.onControl(frame.from(), packet.bytes());
    }
  }

  void receiveData(int from, Packet frame) {
    if (router == null) {
      network.accounting.onLost(frame, DropReason.NODE_DOWN);
    } else {
      network.accounting.onHandedToRouter(address);
      router.onData(from, frame);
    }
  }

  void overhear(AirFrame frame, Reception how) {
    reception = how;
    if (router != null) {
      router.onOverheard(frame.from(), frame.nextHop(), frame.isData(), frame.packet().bytes());
    }
  }

  /** Takes back a frame of this node's own that did not reach its next hop. */
  void takeBack(AirFrame frame) {
    if (router != null) {
      router.onLinkFailure(frame.nextHop());
    }
    if (frame.isData() && router == null) {
      network.accounting.onLost(frame.packet(), DropReason.NODE_DOWN);
    } else if (frame.isData()) {
      network.accounting.onHandedToRouter(address);
      router().onReturned(frame.nextHop(), frame.packet());
    }
  }

  void onLinked() {
    if (router != null) {
      router.onLinksChanged();
    }
  }

  void onUnlinked(int peer) {
    if (router != null) {
      router.onLinkFailure(peer);
      router.onLinksChanged();
    }
  }
}
