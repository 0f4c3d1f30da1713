package io.whittle.transcoder.description;

import io.whittle.config.DescriptionVersion;
import io.whittle.config.MediaKind;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Adapts an MPEG-21 DIDL document: drops the alternatives that the device cannot use, and restates
 * the rest, with their MPEG-7 descriptors, as the device will receive them.
 */
final class DigitalItem {
  private final Element root;
  private final DescriptionVersion device;
  private final XmlEdits edits;
  private final Set<Element> droppedConditions = new HashSet<>();

  private record Resource(Element element, boolean conditional, Offer offer) {
    Element component() {
      return element.parent();
    }

    /** Resources stand in for each other within a component, and across conditional ones. */
    Group alternatives() {
      return conditional ? item() : new Group(component(), offer.kind());
    }

    Group item() {
      return new Group(component().parent(), offer.kind());
    }
  }

  private record Group(Element holder, MediaKind kind) {}

  private DigitalItem(XmlDocument document, DescriptionVersion device) {
    this.root = document.root();
    this.device = device;
    this.edits = new XmlEdits(document);
  }

  static byte[] adapt(XmlDocument document, DescriptionVersion device) {
    return new DigitalItem(document, device).adapt();
  }

  private byte[] adapt() {
    List<List<Resource>> components = root.all("Component").stream().map(this::resources).toList();
    Map<Group, Offer.Fit> bestAlternative = best(components, Resource::alternatives);
    Map<Group, Offer.Fit> bestInItem = best(components, Resource::item);
    Predicate<Resource> stays =
        resource ->
            resource.offer().fit() == Offer.Fit.UNUSABLE
                ? bestInItem.get(resource.item()) == Offer.Fit.UNUSABLE
                : bestAlternative.get(resource.alternatives()) == resource.offer().fit();
    components.stream().filter(found -> !found.isEmpty()).forEach(found -> adapt(found, stays));
    dropSelectionsOfNothing();
    return edits.apply();
  }

  private void adapt(List<Resource> resources, Predicate<Resource> stays) {
    Element component = resources.get(0).component();
    List<Resource> kept = resources.stream().filter(stays).toList();
    if (kept.isEmpty()) {
      edits.remove(component);
      droppedConditions.addAll(component.all("Condition"));
      return;
    }
    for (Resource resource : resources) {
      if (!stays.test(resource)) {
        edits.remove(resource.element());
      } else if (resource.offer().adapted()) {
        edits.set(resource.element(), "mimeType", resource.offer().receivedType());
      }
    }
    if (kept.stream().allMatch(resource -> resource.offer().adapted())) {
      component.children("Descriptor").forEach(about -> restate(about, kept.get(0).offer()));
    }
  }

  private void restate(Element descriptor, Offer offer) {
    for (Element frame : descriptor.all("Frame")) {
      if (offer.size().width() > 0 && offer.size().height() > 0) {
        edits.set(frame, "width", Long.toString(offer.receivedSize().width()));
        edits.set(frame, "height", Long.toString(offer.receivedSize().height()));
      }
    }
    for (Element rate : descriptor.all("BitRate")) {
      edits.setText(rate, Long.toString(offer.receivedBitsPerSecond(Size.number(rate.text()))));
      Stream.of("minimum", "average", "maximum").forEach(bound -> edits.unset(rate, bound));
    }
    // These describe the origin's bytes, and the new values are not known before the encode.
    Stream.of("FileSize", "FileFormat", "Format")
        .flatMap(name -> descriptor.all("MediaFormat").stream().flatMap(f -> f.all(name).stream()))
        .forEach(edits::remove);
  }

  /** A selection that only dropped components asked for would offer the user nothing. */
  private void dropSelectionsOfNothing() {
    Set<String> unused = new HashSet<>();
    droppedConditions.forEach(condition -> unused.addAll(ids(condition, "require")));
    for (Element condition : root.all("Condition")) {
      if (!droppedConditions.contains(condition)) {
        ids(condition, "require").forEach(unused::remove);
        ids(condition, "except").forEach(unused::remove);
      }
    }
    root.all("Choice").forEach(choice -> dropSelections(choice, unused));
  }

  private void dropSelections(Element choice, Set<String> unused) {
    List<Element> selections = choice.children("Selection");
    List<Element> dropped =
        selections.stream().filter(one -> unused.contains(one.attribute("select_id"))).toList();
    if (dropped.isEmpty()) {
      return;
    }
    if (dropped.size() == selections.size()) {
      edits.remove(choice);
      return;
    }
    dropped.forEach(edits::remove);
    List<String> defaults =
        ids(choice, "default").stream().filter(id -> !unused.contains(id)).toList();
    if (defaults.isEmpty()) {
      edits.unset(choice, "default");
    } else {
      edits.set(choice, "default", String.join(" ", defaults));
    }
  }

  private List<Resource> resources(Element component) {
    Size size =
        component.children("Descriptor").stream()
            .flatMap(descriptor -> descriptor.all("Frame").stream())
            .findFirst()
            .map(frame -> Size.of(frame.attribute("width"), frame.attribute("height")))
            .orElse(Size.UNKNOWN);
    boolean conditional = !component.children("Condition").isEmpty();
    return component.children("Resource").stream()
        .map(
            element ->
                new Resource(
                    element,
                    conditional,
                    new Offer(
                        element.attribute("mimeType"), element.attribute("ref"), size, device)))
        .toList();
  }

  private static Map<Group, Offer.Fit> best(
      List<List<Resource>> components, Function<Resource, Group> group) {
    return components.stream()
        .flatMap(List::stream)
        .collect(
            Collectors.toMap(
                group,
                resource -> resource.offer().fit(),
                (one, other) -> one.compareTo(other) <= 0 ? one : other));
  }

  private static List<String> ids(Element element, String attribute) {
    String list = element.attribute(attribute);
    return list.isEmpty() ? List.of() : List.of(list.split("\\s+"));
  }
}
