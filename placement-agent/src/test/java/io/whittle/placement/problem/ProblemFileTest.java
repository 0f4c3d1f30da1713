package io.whittle.placement.problem;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProblemFileTest {
  private static final String VERSIONS =
      "{'frequency': [5, 1, 9, 2], 'link': 10, 'transcode': 3, 'keep': 2}";
  private static final String PATH =
      "{'frequency': [[0, 0, 0], [2, 1, 2]], 'links': [1, 1], 'transcode': 1}";
  private static final String PROXIES =
      "{'parents': [null, 0, 1], 'links': [4, 1, 1], 'count': 1, 'objects':"
          + " [{'held': 0, 'transcode': 1, 'frequency': [[0, 0], [3, 1], [0, 5]]}]}";

  @Test
  void printsThePlanBesideItsBaselines() throws IOException {
    assertThat(answer("versions", VERSIONS).text())
        .startsWith("Keep 2 of 4 versions: 0, 2\nCost: 9 (optimal)\n")
        .containsPattern("Nothing kept +170 +94.7%")
        .containsPattern("The richest versions +39 +76.9%");
  }

  @Test
  void servesFromAFartherCopyWhenThatIsCheaper() throws IOException {
    assertThat(answer("path", PATH).json())
        .startsWith("{\"cost\":3,\"optimal\":true,\"versions\":[2,0],");
  }

  @Test
  void countsThePriceOfProxiesInTheCost() throws IOException {
    assertThat(answer("proxies", PROXIES).json())
        .startsWith("{\"cost\":11,\"optimal\":true,\"sites\":[1],");
    assertThat(answer("proxies", PROXIES.replace("'count': 1", "'price': 2.5")).json())
        .startsWith("{\"cost\":11,\"optimal\":true,\"sites\":[1,2],");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsAFileWithAByteOrderMarkAndComments(String encoding) throws IOException {
    String text = "\uFEFF// four versions\r\n" + VERSIONS.replace('\'', '"');
    byte[] bytes = text.getBytes(Charset.forName(encoding));

    assertThat(ProblemFile.read(new ByteArrayInputStream(bytes)).versions().frequency())
        .containsExactly(5, 1, 9, 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          versions | 9, 2]       | -9, 2]           | frequency[2]: expected a number from 0
          versions | 'link': 10  | 'link': '10'     | link: expected a number
          versions | 'link': 10  | 'link': [1, 2]   | link: expected one entry for each version (4)
          versions | 'link': 10  | 'link': 1e999    | link: expected a number
          versions | 'link': 10  | 'link': NaN      | link: expected a number
          versions | , 'keep': 2 | ``               | keep: missing
          versions | 'keep': 2   | 'keep': 1.5      | keep: expected a whole number
          versions | 'keep'      | 'kept'           | kept: unknown field
          versions | 'keep': 2   | 'link': 2        | Duplicate field 'link'
          versions | 2}          | 2                | line 1, column 66: not valid JSON
          versions | 2}          | 2} {}            | a file holds one problem
          path     | [2, 1, 2]   | [2, 1]           | frequency[1]: expected one entry for each
          path     | [1, 1]      | [1]              | links: expected one entry for each node (2)
          path     | : 1}        | : [[1,1,1],0,0]} | transcode[0][0]: must be 0
          proxies  | [null, 0, 1]| [null, 2, 1]     | parents: the parents of node 1 form a cycle
          proxies  | [null, 0, 1]| [null, 0, 3]     | parents[2]: expected a node from 0 to 2
          proxies  | 'held': 0   | 'held': [0,2,0]  | objects[0].held[1]: expected a version from
          proxies  | 'count': 1, | ``               | count: give either count or price
          """)
  void namesTheFieldThatIsWrong(String kind, String good, String bad, String message) {
    String problem = Map.of("versions", VERSIONS, "path", PATH, "proxies", PROXIES).get(kind);

    assertThatThrownBy(() -> answer(kind, problem.replace(good, bad)))
        .isInstanceOf(ProblemException.class)
        .hasMessageContaining(message);
  }

  private static Answer answer(String kind, String problem) throws IOException {
    byte[] bytes = problem.replace('\'', '"').getBytes(UTF_8);
    ProblemFile file = ProblemFile.read(new ByteArrayInputStream(bytes));
    return switch (kind) {
      case "versions" -> Answers.to(file.versions());
      case "path" -> Answers.to(file.path());
      default -> Answers.to(file.proxies(), List.of());
    };
  }
}
