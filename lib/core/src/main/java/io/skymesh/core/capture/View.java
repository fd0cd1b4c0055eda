package io.skymesh.core.capture;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.util.Locale;
import java.util.stream.Stream;

/** The two ways to see traffic. */
public enum View {
  /** Every frame, behind a header of ours, as link type USER0. */
  AIR(147),
  /** The IP packets inside, as link type RAW. */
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
