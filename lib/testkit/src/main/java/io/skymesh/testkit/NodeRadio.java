package io.skymesh.testkit;

import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.geo.Reach;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Radio;
import io.skymesh.protocols.routing.RouterContext;

/** A node's data or backbone radio. It refuses the frames that would stop a real run. */
record NodeRadio(NetworkState network, TestNode node, boolean isBackbone) implements Radio {
  private static final double RATE_BPS = 1e6;

  @Override
  public Reach reach() {
    return new Reach(node.rangeKm(isBackbone) * 1000, 0);
  }

  @Override
  public boolean acknowledges() {
    return network.acknowledgements;
  }

  @Override
  public double rateBps() {
    return RATE_BPS;
  }

  @Override
  public boolean overhears() {
    return network.protocol.overhears() && network.channel instanceof OmniChannel;
  }

  @Override
  public void transmit(int nextHop, Packet frame) {
    send(nextHop, true, frame);
  }

  @Override
  public void transmitControl(int nextHop, byte[] frame) {
    send(nextHop, false, new Packet(frame, Trace.NONE));
  }

  private void send(int nextHop, boolean isData, Packet frame) {
    if (nextHop < 0 || nextHop > RouterContext.BROADCAST || nextHop == node.address()) {
      throw new AssertionError(node + " sent a frame to the impossible address " + nextHop);
    }
    if (isData && nextHop == RouterContext.BROADCAST && !network.protocol.broadcastsData()) {
      throw new AssertionError(
          node + " broadcast a data frame, but its protocol does not declare broadcastsData");
    }
    if (frame.bytes().length > Frame.MAX_BYTES) {
      throw new AssertionError(node + " sent a frame of over " + Frame.MAX_BYTES + " bytes");
    }
    network.channel.transmit(
        node, new AirFrame(node.address(), nextHop, isData, isBackbone, frame));
  }
}
