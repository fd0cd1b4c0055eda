package io.skymesh.protocols.dsdv;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.protocols.Stage;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Node 1 has the router where only one is started. */
class DsdvTest {
  private static Stage alone(String... settings) {
    return new Stage(new Dsdv(), settings).row(3).start(1).runTo(2);
  }

  private static void tell(Stage stage, int from, int destination, int seq, int hops) {
    stage.tell(from, 1, Advert.bytes(List.of(new Advert(destination, seq, hops))));
  }

  private static List<Advert> told(Stage stage, int about) {
    return stage.control(1).stream()
        .flatMap(frame -> Advert.read(frame.bytes()).stream())
        .filter(advert -> advert.destination() == about)
        .toList();
  }

  @Test
  void dumpsItsTableEveryPeriodWithANewEvenNumber() {
    assertThat(told(alone().runTo(50), 1)).extracting(Advert::seq).containsExactly(2, 4, 6, 8);
  }

  @ParameterizedTest
  @CsvSource({"12,9,0", "10,2,0", "10,3,2", "8,0,2"})
  void aRouteGivesWayToANewerNumberOrFewerHops(int seq, int hops, int next) {
    Stage stage = alone();
    tell(stage, 2, 9, 10, 3);
    tell(stage, 0, 9, seq, hops);
    assertThat(stage.trace(1, 9)).containsExactly(next);
  }

  @Test
  void aBrokenRouteGetsAnOddNumberThatOnlyANewerOneHeals() {
    Stage stage = alone();
    tell(stage, 2, 9, 10, 3);
    stage.run(2).node(1).router.onLinkFailure(2);
    assertThat(told(stage.run(0.11), 9))
        .containsExactly(new Advert(9, 10, 4), new Advert(9, 11, Advert.BROKEN));
    tell(stage, 0, 9, 10, 1);
    assertThat(stage.trace(1, 9)).isEmpty();
    tell(stage, 0, 9, 12, 7);
    assertThat(stage.trace(1, 9)).containsExactly(0);
  }

  @Test
  void aNeighbourThatIsSilentForThreePeriodsIsLost() {
    Stage stage = alone();
    tell(stage, 2, 9, 10, 3);
    assertThat(stage.runTo(45).trace(1, 9)).containsExactly(2);
    assertThat(stage.runTo(62).trace(1, 9)).isEmpty();
  }

  @Test
  void itOutbidsANumberOfItsOwnThatItHasNotReached() {
    Stage stage = alone();
    tell(stage, 2, 1, 41, Advert.BROKEN);
    assertThat(told(stage.run(1), 1).getLast()).isEqualTo(new Advert(1, 42, 0));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void itLearnsToWaitForTheBetterRouteThatComesLater(boolean settling) {
    Stage stage = alone("settling=" + settling);
    for (int seq = 2; seq <= 40; seq += 2) {
      stage.sent.clear();
      tell(stage, 0, 9, seq, 5);
      assertThat(stage.trace(1, 9)).as("the newest is used at once").containsExactly(0);
      tell(stage.run(2), 2, 9, seq, 1);
      stage.run(11);
    }
    assertThat(told(stage, 9).contains(new Advert(9, 40, 6))).isEqualTo(!settling);
    assertThat(told(stage, 9)).contains(new Advert(9, 40, 2));
  }
}
