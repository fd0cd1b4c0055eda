package io.skymesh.protocols.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.scenario.Setting;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Typed keys and untyped settings can each be read in both ways. */
class RoutingOptionsTest {
  private static final Key<Long> HOLD =
      Key.of("hold", ValueType.timeNs("0s", "1h"), "30s", "A time.");
  private static final Key<Integer> SIZE = Key.of("size", ValueType.integer(1, 9), "4", "A count.");
  private static final Key<Boolean> ACK = Key.of("ack", ValueType.flag(), "true", "A flag.");
  private static final Key<String> MODE = Key.of("mode", ValueType.text(), "fast", "A word.");

  private abstract static class Unused implements RoutingProtocol {
    @Override
    public String name() {
      return "example";
    }

    @Override
    public Router newRouter(RouterContext node) {
      throw new UnsupportedOperationException();
    }
  }

  private final RoutingProtocol typed =
      new Unused() {
        @Override
        public List<Key<?>> keys() {
          return List.of(HOLD, SIZE, ACK, MODE);
        }
      };

  @Test
  void aProtocolWithKeysListsThemAsSettingsForOneThatWrapsIt() {
    assertThat(typed.settings())
        .containsExactly(
            Setting.time("hold", "30s", "0s", "1h"),
            Setting.count("size", 4, 1, 9),
            Setting.flag("ack", true));
  }

  @Test
  void theDefaultOfAWrappingProtocolWins() {
    RoutingProtocol untyped =
        new Unused() {
          @Override
          public List<Setting> settings() {
            return List.of(Setting.time("hold", "2s", "0s", "1h"), Setting.flag("ack", true));
          }
        };
    RoutingOptions options =
        new RoutingOptions(untyped, ConfigValue.of("test", Map.of("ack", false)));
    assertThat(options.option(HOLD)).isEqualTo(2_000_000_000L);
    assertThat(options.setting("hold")).isEqualTo(2_000_000_000L);
    assertThat(options.setting("ack")).isZero();
    assertThatThrownBy(() -> options.setting("size"))
        .hasMessageContaining("has not declared: size");
  }

  @Test
  void aContextThatHasOnlyUntypedSettingsAnswersForKeys() {
    Map<String, Long> numbers = Map.of("hold", 1_234_567_891L, "size", 7L, "ack", 0L);
    InvocationHandler onlySetting =
        (proxy, method, arguments) ->
            method.isDefault()
                ? InvocationHandler.invokeDefault(proxy, method, arguments)
                : numbers.get((String) arguments[0]);
    RouterContext node =
        (RouterContext)
            Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {RouterContext.class}, onlySetting);
    assertThat(node.option(HOLD)).isEqualTo(1_234_567_891L);
    assertThat(node.option(SIZE)).isEqualTo(7);
    assertThat(node.option(ACK)).isFalse();
  }
}
