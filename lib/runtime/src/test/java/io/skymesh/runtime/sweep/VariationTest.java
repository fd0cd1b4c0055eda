package io.skymesh.runtime.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VariationTest {
  @Test
  void valuesSplitOutsideBracketsAndKeysStepTogether() {
    Variation variation =
        Variation.parse("a.b=[1, 2],{x: 1, y: 'c,d e=f'},plain text  nodes.0=,*,7");
    assertThat(variation.overrides(0)).containsExactly("a.b=[1, 2]", "nodes.0=");
    assertThat(variation.overrides(1)).containsExactly("a.b={x: 1, y: 'c,d e=f'}");
    assertThat(variation.overrides(2)).containsExactly("a.b=plain text", "nodes.0=7");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a", "a=1,1", "a=1,2 b=3"})
  void refusesWhatIsNoVariation(String text) {
    assertThatThrownBy(() -> Variation.parse(text)).isInstanceOf(BadInputException.class);
  }
}
