package io.skymesh.report.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.report.Goodput;
import java.util.List;
import org.junit.jupiter.api.Test;

class GoodputCsvTest {
  @Test
  void idsStayText() {
    Goodput series = new Goodput("=1+1", "a,\"b\"", "tcp", 80, 3, 2, List.of(8L, 4L));
    assertThat(GoodputCsv.of(List.of(series)))
        .isEqualTo(
            "time_s,from,to,protocol,port,bits_per_s\n"
                + "0,'=1+1,\"a,\"\"b\"\"\",tcp,80,8\n"
                + "2,'=1+1,\"a,\"\"b\"\"\",tcp,80,4\n");
  }
}
