package io.whittle.placement.problem;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.whittle.placement.solver.Link;
import io.whittle.placement.solver.PathProblem;
import io.whittle.placement.solver.ProxiesProblem;
import io.whittle.placement.solver.Transcode;
import io.whittle.placement.solver.Tree;
import io.whittle.placement.solver.VersionsProblem;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A problem in JSON. Each reading throws a {@link ProblemException} if it is malformed. */
public final class ProblemFile {
  private static final int MAX_MEGABYTES = 32;
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          // NaN is refused later, where the field can be named.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private final Field root;

  private ProblemFile(JsonNode root) {
    this.root = new Field(root);
  }

  /** Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
  public static ProblemFile read(InputStream input) throws IOException {
    byte[] bytes = input.readNBytes((MAX_MEGABYTES << 20) + 1);
    if (bytes.length > MAX_MEGABYTES << 20) {
      throw new ProblemException("the problem is larger than " + MAX_MEGABYTES + " MB");
    }
    try (JsonParser parser = JSON.createParser(bytes)) {
      JsonNode root = JSON.readTree(parser);
      if (root == null) {
        throw new ProblemException("the file is empty");
      }
      if (parser.nextToken() != null) {
        throw notJson(parser.currentTokenLocation(), "a file holds one problem, but more follows");
      }
      return new ProblemFile(root);
    } catch (JsonProcessingException malformed) {
      String cause =
          malformed.getOriginalMessage().replaceAll(" \\((start marker|for \\w+ s).*", "");
      throw notJson(malformed.getLocation(), "not valid JSON: " + cause);
    }
  }

  public VersionsProblem versions() {
    root.withOnly("frequency", "link", "transcode", "keep");
    double[] frequency = amounts(root.member("frequency").elements());
    return new VersionsProblem(
        frequency,
        link(root.member("link"), frequency.length),
        transcode(root.member("transcode"), frequency.length),
        root.member("keep").count());
  }

  public PathProblem path() {
    root.withOnly("frequency", "links", "transcode");
    double[][] frequency = table(root.member("frequency").elements());
    int versions = frequency[0].length;
    return new PathProblem(
        frequency,
        links(frequency.length, versions),
        transcode(root.member("transcode"), versions));
  }

  public ProxiesProblem proxies() {
    root.withOnly("parents", "links", "count", "price", "objects");
    Tree tree = tree(root.member("parents"));
    List<ProxiesProblem.Item> objects =
        root.member("objects").elements().stream().map(each -> object(each, tree.size())).toList();
    int versions = objects.stream().mapToInt(each -> each.frequency()[0].length).max().orElse(1);
    return new ProxiesProblem(tree, links(tree.size(), versions), objects, budget());
  }

  private ProxiesProblem.Budget budget() {
    if (root.has("count") == root.has("price")) {
      throw root.member("count").wrong("give either count or price");
    }
    return root.has("count")
        ? new ProxiesProblem.Count(root.member("count").count())
        : new ProxiesProblem.Price(root.member("price").amount());
  }

  private List<Link> links(int nodes, int versions) {
    List<Field> links = root.member("links").elements(nodes, "node");
    return links.stream().map(link -> link(link, versions)).toList();
  }

  private static Tree tree(Field field) {
    List<Field> entries = field.elements();
    int[] parents =
        entries.stream()
            .mapToInt(each -> each.isNull() ? Tree.ORIGIN : each.indexBelow(entries.size(), "node"))
            .toArray();
    try {
      return new Tree(parents);
    } catch (IllegalArgumentException cycle) {
      throw field.wrong(String.valueOf(cycle.getMessage()));
    }
  }

  private static ProxiesProblem.Item object(Field object, int nodes) {
    object.withOnly("held", "transcode", "frequency");
    double[][] frequency = table(object.member("frequency").elements(nodes, "node"));
    int versions = frequency[0].length;
    Field held = object.member("held");
    List<Field> entries = held.isList() ? held.elements(nodes, "node") : List.of(held);
    return new ProxiesProblem.Item(
        entries.stream().mapToInt(each -> each.indexBelow(versions, "version")).toArray(),
        transcode(object.member("transcode"), versions),
        frequency);
  }

  private static Link link(Field link, int versions) {
    return link.isList()
        ? new Link(amounts(link.elements(versions, "version")))
        : Link.of(link.amount());
  }

  private static Transcode transcode(Field transcode, int versions) {
    if (!transcode.isList()) {
      return new Transcode.Linear(transcode.amount());
    }
    List<Field> rows = transcode.elements(versions, "version");
    double[][] costs = new double[versions][];
    for (int from = 0; from < versions; from++) {
      List<Field> row = rows.get(from).elements(versions, "version");
      costs[from] =
          row.stream().mapToDouble(to -> to.isNull() ? Transcode.CANNOT : to.amount()).toArray();
      if (costs[from][from] != 0) {
        throw row.get(from).wrong("must be 0, since a version costs nothing to make from itself");
      }
    }
    return new Transcode.Matrix(costs);
  }

  private static double[][] table(List<Field> rows) {
    int versions = rows.get(0).elements().size();
    return rows.stream()
        .map(row -> amounts(row.elements(versions, "version")))
        .toArray(double[][]::new);
  }

  private static double[] amounts(List<Field> fields) {
    double[] amounts = new double[fields.size()];
    Arrays.setAll(amounts, index -> fields.get(index).amount());
    return amounts;
  }

  private static ProblemException notJson(@Nullable JsonLocation where, String complaint) {
    return new ProblemException(
        where == null
            ? complaint
            : "line " + where.getLineNr() + ", column " + where.getColumnNr() + ": " + complaint);
  }
}
