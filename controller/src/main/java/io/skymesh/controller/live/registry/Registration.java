package io.skymesh.controller.live.registry;

import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import org.jspecify.annotations.Nullable;

/**
 * What the controller knows of one node or one shard of the emulator. A registration lasts for the
 * whole run, even when the process that has the role is replaced.
 */
public final class Registration {
  private final boolean isNode;
  private final int address;
  private @Nullable RoleConnection connection;
  private String metricsUrl = "";
  private boolean hasDevices;
  private boolean keyIssued;
  private boolean configured;
  private boolean halted;
  private boolean leadsTime;
  private long lastHeardNs;
  private long cutOffSinceNs = Nanos.NEVER;
  private long goneSinceNs = Nanos.NEVER;
  private ControlMessage.@Nullable Listening listening;
  private @Nullable Transport readyOn;
  private int round;
  private @Nullable NodeStats nodeStats;
  private @Nullable ChannelStats channelStats;

  Registration(boolean isNode, int address) {
    this.isNode = isNode;
    this.address = address;
  }

  /** Sends a message, unless no process is connected. */
  public void send(ControlMessage message) {
    if (connection != null) {
      connection.send(message);
    }
  }

  /** Sends an update, unless the setup is still to be sent, which will then include the change. */
  public void sendIfConfigured(ControlMessage message) {
    if (configured) {
      send(message);
    }
  }

  void connect(RoleConnection opened, String url, long nowNs) {
    connection = opened;
    lastHeardNs = nowNs;
    metricsUrl = url;
  }

  /** Forgets all that belongs to the connected process, so that another can take the role. */
  void disconnect() {
    connection = null;
    configured = false;
    halted = false;
    leadsTime = false;
    cutOffSinceNs = Nanos.NEVER;
    listening = null;
    channelStats = null;
    metricsUrl = "";
    readyOn = null;
    nodeStats = null;
  }

  public boolean isNode() {
    return isNode;
  }

  /** Returns a node's address, or a shard's number. */
  public int address() {
    return address;
  }

  /** Returns the connection of the process that has this role, or null while there is none. */
  public @Nullable RoleConnection connection() {
    return connection;
  }

  public String metricsUrl() {
    return metricsUrl;
  }

  /** Returns whether the daemon has network devices for real applications. */
  public boolean hasDevices() {
    return hasDevices;
  }

  public void setHasDevices(boolean hasDevices) {
    this.hasDevices = hasDevices;
  }

  /** Returns whether the emulator holds a key for this node that a new daemon must not reuse. */
  public boolean keyIssued() {
    return keyIssued;
  }

  public void setKeyIssued(boolean keyIssued) {
    this.keyIssued = keyIssued;
  }

  /** Returns whether the connected process has been sent its setup. */
  public boolean configured() {
    return configured;
  }

  public void setConfigured(boolean configured) {
    this.configured = configured;
  }

  public boolean halted() {
    return halted;
  }

  /** Returns whether this shard has been told to lead elastic time. */
  public boolean leadsTime() {
    return leadsTime;
  }

  public void setLeadsTime(boolean leadsTime) {
    this.leadsTime = leadsTime;
  }

  /** Returns when the last message came from this role. */
  public long lastHeardNs() {
    return lastHeardNs;
  }

  public void setLastHeardNs(long lastHeardNs) {
    this.lastHeardNs = lastHeardNs;
  }

  /** Returns when the daemon reported the emulator unreachable, or NEVER while it is reachable. */
  public long cutOffSinceNs() {
    return cutOffSinceNs;
  }

  public void setCutOffSinceNs(long cutOffSinceNs) {
    this.cutOffSinceNs = cutOffSinceNs;
  }

  /** Returns when the process went away during the run, or NEVER once another is ready. */
  public long goneSinceNs() {
    return goneSinceNs;
  }

  public void setGoneSinceNs(long goneSinceNs) {
    this.goneSinceNs = goneSinceNs;
  }

  /** Returns where this shard receives frames, or null until it has said so. */
  public ControlMessage.@Nullable Listening listening() {
    return listening;
  }

  public void setListening(ControlMessage.@Nullable Listening listening) {
    this.listening = listening;
  }

  /** Returns the transport by which this node reaches the emulator, or null until it is ready. */
  public @Nullable Transport readyOn() {
    return readyOn;
  }

  public void setReadyOn(@Nullable Transport readyOn) {
    this.readyOn = readyOn;
  }

  /** Returns the latest poll that this role has answered. */
  public int round() {
    return round;
  }

  public void onCounts(ControlMessage.NodeCounts counts) {
    round = Math.max(round, counts.round());
    nodeStats = counts.stats();
    halted = counts.halted();
  }

  public void onCounts(ControlMessage.ChannelCounts counts) {
    round = Math.max(round, counts.round());
    channelStats = counts.stats();
  }

  public @Nullable NodeStats nodeStats() {
    return nodeStats;
  }

  public @Nullable ChannelStats channelStats() {
    return channelStats;
  }
}
