package io.skymesh.channel.model;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.control.Explanation;
import io.skymesh.core.control.RadioView;
import io.skymesh.core.control.Survey;
import java.util.ArrayList;
import java.util.List;

/** Looks at the media for the map. It changes nothing that a frame depends on. */
final class Surveyor {
  private final Air air;
  private final List<Medium> media;
  private final List<Medium> carriers;

  Surveyor(Air air, List<Medium> media, List<Medium> carriers) {
    this.air = air;
    this.media = media;
    this.carriers = carriers;
  }

  Survey survey(int mostLinks) {
    List<Long> links = new ArrayList<>();
    for (Medium medium : carriers) {
      List<Long> own = new ArrayList<>();
      for (int node = 0;
          node < air.fleet.size()
              && (own.size() <= mostLinks || medium instanceof DirectionalMedium);
          node++) {
        if (air.owns(node) && air.fleet.trajectory(node).presentAt(air.nowNs())) {
          addLinks(medium, node, own);
        }
      }
      links.addAll(own.size() > mostLinks && medium instanceof OmniMedium ? List.of() : own);
    }
    return new Survey(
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
              Survey.link(
                  node,
                  target,
                  terminal.beam == null
                      ? Survey.State.ONE_WAY
                      : terminal.locked() ? Survey.State.UP : Survey.State.UNLOCKED));
        }
      }
      return;
    }
    for (int other : neighbours(medium, node)) {
      boolean back = medium.linked(other, node, air.nowNs());
      if (!back || node < other) {
        links.add(Survey.link(node, other, back ? Survey.State.UP : Survey.State.ONE_WAY));
      }
    }
  }

  private List<Integer> neighbours(Medium medium, int node) {
    List<Integer> found = new ArrayList<>();
    medium.forEachCandidate(node, air.nowNs(), found::add);
    found.removeIf(other -> !medium.linked(node, other, air.nowNs()));
    return found;
  }

  RadioView inspect(int node) {
    List<Explanation.Aim> aims = new ArrayList<>();
    List<RadioView.Backlog> queues = new ArrayList<>();
    for (Medium medium : media) {
      if (medium instanceof DirectionalMedium directional) {
        new Explainer(air, node, node).addAims(aims, node, directional);
      }
      List<Integer> waiting =
          air.fleet.has(node, medium.index()) && air.owns(node, medium.index())
              ? medium.waiting(node)
              : List.of();
      for (int i = 0; i < waiting.size(); i++) {
        queues.add(
            new RadioView.Backlog(
                medium.radio().name(),
                medium instanceof OmniMedium ? 0 : i + 1,
                waiting.get(i),
                medium.radio().queueFrames()));
      }
    }
    return new RadioView(
        carriers.stream().flatMap(medium -> neighbours(medium, node).stream()).distinct().toList(),
        aims,
        queues,
        air.log.droppedFrom(node));
  }
}
