package io.skymesh.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GatewayResultTest {
  @ParameterizedTest
  @CsvSource({"whole, 1, 1000, 1, 7.5", "with gaps, 1, 800, 0.8,", "reset, 0, 870, NaN,"})
  void aStoredTransferWithoutASizeGivesOnlyWhatIsCertain(
      String name, int closed, int delivered, double share, Double endS) throws IOException {
    String json =
        """
        {"from": "a", "to": "b", "kind": "transfer", "startS": 0, "connections": 1, "closed": %d,
         "out": {"sent": 1000, "delivered": %d, "gaps": 0, "firstS": 0.1, "lastS": 7.5}}\
        """
            .formatted(closed, delivered);
    GatewayResult stored = Json.read(json.getBytes(StandardCharsets.UTF_8), GatewayResult.class);
    assertThat((Double) stored.deliveredShare()).as(name).isEqualTo(Double.valueOf(share));
    assertThat(stored.endS()).as(name).isEqualTo(endS);
  }
}
