package io.skymesh.core.capture;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.util.Locale;
import java.util.stream.Stream;

/** The two kinds of capture. */
public enum View {
  /** Every frame on the air, after a Skymesh header, as link type USER0. */
  AIR(147),
  /** The IP packets inside the frames, as link type RAW. */
  IP(101);

  private final int linkType;

  View(int linkType) {
    this.linkType = linkType;
  }

  int linkType() {
    return linkType;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static View named(String label) {
    return Stream.of(values())
        .filter(view -> view.label().equals(label))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    Text.unknown("view", label, Stream.of(values()).map(View::label).toList())));
  }
}
