package io.skymesh.channel;

import io.skymesh.channel.model.ChannelMachine;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.DrillField;
import io.skymesh.core.control.RunRules;
import io.skymesh.core.scenario.Transport;
import io.skymesh.net.SocketDrill;
import java.util.Arrays;
import java.util.List;

/** Plays a {@link DrillField} on a channel machine whose output goes nowhere. */
final class ChannelDrill {
  private ChannelDrill() {}

  static void run(RunRules real) {
    DrillField field = DrillField.of(real, SocketDrill.REPEATS, 3);
    RunRules rules = field.rules();
    ChannelMachine machine =
        new ChannelMachine(
            new ControlMessage.ChannelSetup(
                0,
                0,
                rules,
                Transport.AUTO,
                field.nodes(),
                new long[2],
                field.flows(),
                List.of(),
                -rules.network().leadInNs()),
            (_, _) -> {});
    machine.onPositions(field.positions());
    for (int i = 0; i < SocketDrill.REPEATS; i++) {
      long nowNs = rules.durationNs() * i / SocketDrill.REPEATS;
      int from = i % 2;
      for (int radio = 0; radio < rules.radios().size(); radio++) {
        int[] targets = new int[rules.radios().get(radio).terminals()];
        Arrays.setAll(targets, terminal -> terminal == 0 ? 1 - from : AirMessage.NOBODY);
        List<AirMessage.Uplink> messages =
            List.of(
                new AirMessage.Point(nowNs, radio, targets, 0),
                new AirMessage.Transmit(
                    nowNs,
                    new Frame(
                        radio, from, 1 - from, Frame.Kind.DATA, Trace.NONE, nowNs, new byte[1])),
                new AirMessage.Transmit(
                    nowNs,
                    new Frame(
                        radio,
                        from,
                        Frame.BROADCAST,
                        Frame.Kind.CONTROL,
                        Trace.NONE,
                        nowNs,
                        new byte[1])));
        messages.stream()
            .filter(message -> machine.accepts(from, message))
            .forEach(message -> machine.onUplink(from, message, nowNs));
      }
      machine.advance(nowNs);
    }
  }
}
