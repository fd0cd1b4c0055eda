package io.skymesh.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.PluginErrors;
import io.skymesh.core.RunFailedException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** The errors for mistakes in a plug-in, which all kinds share. */
class PluginsTest {
  private static final Key<Double> LOSS = Key.of("loss", ValueType.number(0, 9), "0", "A loss.");

  private interface ToyModel extends Plugin {}

  private record Toy(Supplier<String> naming, Supplier<List<Key<?>>> declaring)
      implements ToyModel {
    @Override
    public String name() {
      return naming.get();
    }

    @Override
    public List<Key<?>> keys() {
      return declaring.get();
    }
  }

  private record Plain(String name) implements ToyModel {
    int parse(String text) {
      return Integer.parseInt(text);
    }
  }

  private static Plugins<ToyModel> load(ToyModel... models) {
    Plugins<ToyModel> plugins = new Plugins<>(ToyModel.class, List.of(models));
    plugins.checkKeys();
    return plugins;
  }

  private static Toy withLoss(String name) {
    return new Toy(() -> name, () -> List.of(LOSS));
  }

  @Test
  void aKeyThatSkymeshReadsIsRefused() {
    Plugins<ToyModel> plugins = load(withLoss("a"));
    assertThat(plugins.reserve(List.of("power")).names()).containsExactly("a");
    assertThatThrownBy(() -> plugins.reserve(List.of("power", "loss")))
        .hasMessage("the toy model 'a' declares the key 'loss', which Skymesh itself reads");
  }

  @Test
  void aKeyMayBelongToOnlyOneOfTwoChosenPlugins() {
    Plugins<ToyModel> plugins = load(withLoss("a"), new Plain("b"));
    Key<ToyModel> model = Key.required("model", plugins.byName("model"), "The model.");
    List<Key<?>> keys = List.of(model, LOSS);
    List<Plugin> others = List.of(withLoss("dish"));
    Settings both = Settings.of(Map.of("model", "a"), keys);
    assertThatThrownBy(() -> plugins.settingsBeside(model, both, others))
        .hasMessageContaining(
            "'a' cannot be used with 'dish', because both declare the key 'loss'");
    Settings one = Settings.of(Map.of("model", "b", "loss", 3), keys);
    assertThat(plugins.settingsBeside(model, one, others).isEmpty()).isTrue();
  }

  @Test
  void aDuplicateNameGivesTheKindAndBothClasses() {
    assertThatThrownBy(() -> load(withLoss("a"), new Plain("a")))
        .hasMessageContainingAll("two toy models are named 'a'", "$Toy ", "$Plain");
  }

  @Test
  void aFaultyNameOrListOfKeysGivesTheClassAndMethod() {
    assertThatThrownBy(() -> load(new Toy(() -> null, List::of)))
        .hasMessage("name() of the toy model " + Toy.class.getName() + " failed: it returned null");
    assertThatThrownBy(() -> load(new Toy(() -> "a", () -> null)))
        .hasMessage("keys() of the toy model " + Toy.class.getName() + " failed: it returned null");
    assertThatThrownBy(() -> load(new Toy(() -> "a".substring(Integer.parseInt("x")), List::of)))
        .hasMessageContainingAll("name() of", "NumberFormatException");
  }

  @Test
  void anUnknownNameSaysHowToLoadAPlugin() {
    assertThatThrownBy(() -> load(new Plain("a")).byName("toy").read(ConfigValue.of("here", "b")))
        .hasMessageContainingAll(
            "unknown toy 'b'", "SKYMESH_PLUGINS", "META-INF/services/" + ToyModel.class.getName());
  }

  @Test
  void anUncaughtExceptionNamesThePluginAndStartsAtItsCode() {
    Plain plugin = new Plain("a");
    load(plugin);
    assertThat(RunFailedException.internal(catchThrowable(() -> plugin.parse("x"))))
        .hasMessageStartingWith("the toy model 'a' failed: java.lang.NumberFormatException")
        .hasMessageContaining(" at [" + Plain.class.getName() + ".parse(");
  }

  @Test
  void aNullResultNamesTheMethodWithoutFrames() {
    assertThat(
            PluginErrors.describe(catchThrowable(() -> PluginErrors.requireResult(null, "create"))))
        .isEqualTo("create returned null");
  }
}
