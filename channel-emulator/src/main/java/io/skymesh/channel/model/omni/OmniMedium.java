package io.skymesh.channel.model.omni;

import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.channel.model.medium.Medium;
import io.skymesh.core.air.Frame;
import io.skymesh.core.scenario.OmniSpec;
import io.skymesh.core.scenario.RadioSpec;
import java.util.List;
import java.util.function.IntConsumer;

/** A radio that everyone in reach hears. */
public final class OmniMedium implements Medium {
  private final OmniPaths paths;
  private final Mac mac;

  public OmniMedium(ChannelContext context, int index, RadioSpec radio) {
    paths = new OmniPaths(context, index, radio);
    OmniSpec omni = radio.omni();
    if (omni.csma() != null) {
      mac = new CsmaMac(context, paths, omni.csma());
    } else if (omni.tdma() != null) {
      mac = new TdmaMac(context, paths, omni.tdma());
    } else {
      mac = IdealMac.of(context, paths);
    }
  }

  @Override
  public RadioSpec radio() {
    return paths.radio;
  }

  @Override
  public int index() {
    return paths.index;
  }

  @Override
  public void offer(Frame frame, long atNs) {
    mac.offer(frame, atNs);
  }

  @Override
  public boolean linked(int a, int b, long timeNs) {
    return paths.between(a, b, timeNs).obstacle() == null;
  }

  @Override
  public void forEachCandidate(int node, long timeNs, IntConsumer visitor) {
    paths.forEachCandidate(node, timeNs, visitor);
  }

  @Override
  public int lockedLinks() {
    return 0;
  }

  @Override
  public long packetsHeld() {
    return mac.packetsHeld();
  }

  @Override
  public List<Integer> waiting(int node) {
    return List.of(mac.waiting(node));
  }
}
