package io.skymesh.node.model.gateway;

import io.skymesh.core.scenario.Gateway;
import io.skymesh.protocols.aerotp.Application;
import io.skymesh.protocols.aerotp.Connection;

/** The daemon's services to gateways with real sockets. They must not call back into the node. */
public interface SocketHost {
  /** Connects to a gateway's target, for a connection that its peer has opened. */
  Application connect(Gateway.Ends.Spliced ends, Connection connection);

  void onReset(int gateway, String cause);
}
