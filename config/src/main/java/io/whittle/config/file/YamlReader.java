package io.whittle.config.file;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Turns YAML text into nodes. Scalars stay text, since only the key knows their type. */
final class YamlReader {
  private static final int MOST_DEPTH = 16;

  private final IntFunction<String> placeOfLine;

  private YamlReader(IntFunction<String> placeOfLine) {
    this.placeOfLine = placeOfLine;
  }

  static Node read(String text, IntFunction<String> placeOfLine) {
    YamlReader reader = new YamlReader(placeOfLine);
    try {
      // Text copied from a web page brings no-break spaces, which YAML does not take for spaces.
      var root =
          new Yaml(new LoaderOptions()).compose(new StringReader(text.replace('\u00a0', ' ')));
      return root == null
          ? new Node.Empty(placeOfLine.apply(1))
          : reader.convert(root, reader.place(root.getStartMark()), "", 0);
    } catch (MarkedYAMLException malformed) {
      throw new SettingsException(reader.place(malformed.getProblemMark()), "", explain(malformed));
    } catch (YAMLException malformed) {
      throw new SettingsException(placeOfLine.apply(1), "", "not YAML: " + malformed.getMessage());
    }
  }

  private static String explain(MarkedYAMLException malformed) {
    String problem = String.valueOf(malformed.getProblem());
    String context = String.valueOf(malformed.getContext());
    if (problem.contains("(TAB)")) {
      return "a tab is used here; YAML is indented with spaces";
    }
    if (context.contains("alias") || problem.contains("alias")) {
      return "a value that starts with * needs quotes, as in \"*.example.com\"";
    }
    if (context.contains("single document")) {
      return "a second YAML document starts here; remove the ---";
    }
    Mark start = malformed.getContextMark();
    return "not valid YAML: "
        + problem
        + (start == null ? "" : " (" + context + " from line " + (start.getLine() + 1) + ")");
  }

  private Node convert(org.yaml.snakeyaml.nodes.Node node, String place, String path, int depth) {
    if (depth > MOST_DEPTH) {
      throw new SettingsException(place, "", "nested too deeply, or an alias contains itself");
    }
    if (node instanceof ScalarNode scalar) {
      if (Encoding.damaged(scalar.getValue())) {
        throw new SettingsException(place, path, "the text is not UTF-8; save the file as UTF-8");
      }
      return scalar.getTag().equals(Tag.NULL)
          ? new Node.Empty(place)
          : new Node.Scalar(place, scalar.getValue().strip());
    }
    if (node instanceof SequenceNode sequence) {
      List<Node> items = new ArrayList<>();
      for (var item : sequence.getValue()) {
        String itemPath = path + "[" + items.size() + "]";
        items.add(convert(item, place(item.getStartMark()), itemPath, depth + 1));
      }
      return new Node.Sequence(place, items);
    }
    return mapping((MappingNode) node, place, path, depth);
  }

  private Node mapping(MappingNode mapping, String place, String path, int depth) {
    Map<String, Node> entries = new LinkedHashMap<>();
    for (NodeTuple entry : mapping.getValue()) {
      String keyPlace = place(entry.getKeyNode().getStartMark());
      if (!(entry.getKeyNode() instanceof ScalarNode key)) {
        throw new SettingsException(keyPlace, path, "a key must be plain text");
      }
      String name = key.getValue().strip().toLowerCase(Locale.ROOT);
      String keyPath = Slot.join(path, name);
      Node earlier = entries.put(name, convert(entry.getValueNode(), keyPlace, keyPath, depth + 1));
      if (earlier != null) {
        throw new SettingsException(
            keyPlace, keyPath, "this key is repeated; it is first set at " + earlier.place());
      }
    }
    return new Node.Mapping(place, entries);
  }

  private String place(@Nullable Mark mark) {
    return placeOfLine.apply(mark == null ? 1 : mark.getLine() + 1);
  }
}
