package io.coopsdr.cli.codes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coopsdr.node.Program;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodesCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int run(String... arguments) {
    return Program.commandLine(new CodesCommand())
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(arguments);
  }

  @Test
  void withNoOptionsItChecksTableOne() {
    assertThat(run()).isZero();
    assertThat(out.toString().lines().filter(line -> line.endsWith("full under every shift")))
        .hasSize(9);
  }

  @Test
  void aCheckNamesTheDelaysThatCostRank() throws IOException {
    assertThat(run("--generators", "[4, 1]", "--json")).isZero();
    JsonNode line = new ObjectMapper().readTree(out.toString());
    assertThat(line.get("full_diversity").asBoolean()).isFalse();
    assertThat(line.get("worst_rank").asInt()).isEqualTo(2);
    assertThat(line.get("worst_delays")).hasToString("[2,0]");
  }

  @Test
  void aSearchSaysWhetherItWasExhaustive() {
    assertThat(run("--search", "--relays", "3")).isZero();
    assertThat(out.toString()).contains("25,33,37", "No set of memory 4 is better");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--generators 5,8 | octal",
        "--generators 5,0 | above zero",
        "--generators 5,7 --taps 0 | from 1 to 16",
        "--generators 5,7 --relays 3 | need 3 generators",
        "--generators 5,7 --search | not both",
        "--search --relays 3 --memory 3 | 4 or more",
        "--max-seconds 0 | above zero",
        "--generators 7777777,1,2,3,4,5,6,7 --taps 16 --max-delay 9 | --max-delay to 6",
        "--search --relays 8 --taps 4 | up to 14"
      })
  void badInputIsRefusedWithItsCause(String arguments, String cause) {
    assertThat(run(arguments.split(" ", -1))).isEqualTo(Program.BAD_INPUT);
    assertThat(err.toString()).contains(cause);
  }
}
