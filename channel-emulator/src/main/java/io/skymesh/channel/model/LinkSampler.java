package io.skymesh.channel.model;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.control.Explanation;
import io.skymesh.core.control.LinkSnapshot;
import io.skymesh.core.control.RadioState;
import java.util.ArrayList;
import java.util.List;

/** Looks at the media for the map. It changes nothing that a frame depends on. */
final class LinkSampler {
  private final ChannelContext air;
  private final List<Medium> media;
  private final List<Medium> carriers;

  LinkSampler(ChannelContext air, List<Medium> media, List<Medium> carriers) {
    this.air = air;
    this.media = media;
    this.carriers = carriers;
  }

  LinkSnapshot linkSnapshot(int maxLinks) {
    List<Long> links = new ArrayList<>();
    for (Medium medium : carriers) {
      List<Long> own = new ArrayList<>();
      for (int node = 0;
          node < air.fleet.size()
              && (own.size() <= maxLinks || medium instanceof DirectionalMedium);
          node++) {
        if (air.owns(node) && air.fleet.trajectory(node).presentAt(air.nowNs())) {
          addLinks(medium, node, own);
        }
      }
      links.addAll(own.size() > maxLinks && medium instanceof OmniMedium ? List.of() : own);
    }
    return new LinkSnapshot(
        air.nowNs(),
        links.stream().mapToLong(Long::longValue).toArray(),
        air.log.loads.take(),
        air.log.frames());
  }

  private void addLinks(Medium medium, int node, List<Long> links) {
    if (medium instanceof DirectionalMedium directional) {
      for (Terminal terminal : directional.terminalsOf(node)) {
        int target = terminal.gimbal.target();
        if (target != AirMessage.NOBODY && (terminal.beam == null || node < target)) {
          links.add(
              LinkSnapshot.link(
                  node,
                  target,
                  terminal.beam == null
                      ? LinkSnapshot.State.ONE_WAY
                      : terminal.locked() ? LinkSnapshot.State.UP : LinkSnapshot.State.UNLOCKED));
        }
      }
      return;
    }
    for (int other : neighbours(medium, node)) {
      boolean back = medium.linked(other, node, air.nowNs());
      if (!back || node < other) {
        links.add(
            LinkSnapshot.link(
                node, other, back ? LinkSnapshot.State.UP : LinkSnapshot.State.ONE_WAY));
      }
    }
  }

  private List<Integer> neighbours(Medium medium, int node) {
    List<Integer> found = new ArrayList<>();
    medium.forEachCandidate(node, air.nowNs(), found::add);
    found.removeIf(other -> !medium.linked(node, other, air.nowNs()));
    return found;
  }

  RadioState inspect(int node) {
    List<Explanation.Aim> aims = new ArrayList<>();
    List<RadioState.Backlog> queues = new ArrayList<>();
    for (Medium medium : media) {
      if (medium instanceof DirectionalMedium directional) {
        new LinkExplainer(air, node, node).addAims(aims, node, directional);
      }
      List<Integer> waiting =
          air.fleet.has(node, medium.index()) && air.owns(node, medium.index())
              ? medium.waiting(node)
              : List.of();
      for (int i = 0; i < waiting.size(); i++) {
        queues.add(
            new RadioState.Backlog(
                medium.radio().name(),
                medium instanceof OmniMedium ? 0 : i + 1,
                waiting.get(i),
                medium.radio().queueFrames()));
      }
    }
    return new RadioState(
        carriers.stream().flatMap(medium -> neighbours(medium, node).stream()).distinct().toList(),
        aims,
        queues,
        air.log.droppedFrom(node));
  }
}
