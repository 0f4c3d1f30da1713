package io.whittle.transcoder.description;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.whittle.config.Reason;
import io.whittle.transcoder.task.Refusal;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** XML from a stranger: read without a DTD, so without entities, and within fixed bounds. */
record XmlDocument(String text, Charset charset, Element root) {
  /** Bounds the tree, which takes far more memory than its text. */
  private static final int MAX_ELEMENTS = 200_000;

  private static final Pattern DECLARED_ENCODING =
      Pattern.compile("<\\?xml[^>]*\\sencoding\\s*=\\s*[\"']([\\w.:-]+)[\"']");

  /** Found before the JDK's parser runs, which fails in unchecked ways while it skips a bad DTD. */
  private static final Pattern DTD =
      Pattern.compile("(?s)(?:[^<]++|<\\?.*?\\?>|<!--.*?-->)*+<!DOCTYPE");

  static XmlDocument parse(byte[] bytes, int maxDepth) {
    Charset charset = charset(bytes);
    try {
      String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return new XmlDocument(text, charset, tree(text, maxDepth));
    } catch (CharacterCodingException undecodable) {
      throw new Refusal(
          Reason.CORRUPT, "the XML is not valid " + charset + "; declare its encoding");
    } catch (XMLStreamException malformed) {
      String cause = String.valueOf(malformed.getMessage()).replaceAll("\\s+", " ");
      throw new Refusal(Reason.CORRUPT, "the XML is not well-formed: " + cause);
    }
  }

  /** XML 1.0, appendix F. A byte-order mark stays in the text, so that it is written back. */
  static Charset charset(byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, 200), ISO_8859_1);
    if (head.startsWith("\u00ff\u00fe") || head.startsWith("<\0")) {
      return StandardCharsets.UTF_16LE;
    }
    if (head.startsWith("\u00fe\u00ff") || head.startsWith("\0<")) {
      return StandardCharsets.UTF_16BE;
    }
    Matcher declared = DECLARED_ENCODING.matcher(head);
    if (!declared.lookingAt()) {
      return UTF_8;
    }
    try {
      Charset named = Charset.forName(declared.group(1));
      // The declaration was just read as single bytes, so a wider encoding cannot be true.
      return named.canEncode() && "<".getBytes(named).length == 1 ? named : UTF_8;
    } catch (IllegalArgumentException unknown) {
      throw new Refusal(Reason.UNSUPPORTED, "unknown XML encoding " + declared.group(1));
    }
  }

  private static Element tree(String text, int maxDepth) throws XMLStreamException {
    if (DTD.matcher(text).lookingAt()) {
      throw new Refusal(Reason.UNSUPPORTED, "XML with a DTD or entities is not accepted");
    }
    XMLStreamReader reader = reader(text);
    Tags tags = new Tags(text);
    Deque<Element> open = new ArrayDeque<>();
    StringBuilder content = new StringBuilder();
    Element closed = null;
    int elements = 0;
    while (reader.hasNext()) {
      switch (reader.next()) {
        case XMLStreamConstants.START_ELEMENT -> {
          checkBounds(open.size() + 1, maxDepth, ++elements);
          open.push(
              new Element(reader.getLocalName(), attributes(reader), open.peek(), tags.next()));
          content.setLength(0);
        }
        case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA ->
            content.append(reader.getText());
        case XMLStreamConstants.END_ELEMENT -> {
          closed = open.pop();
          Tags.Tag opening = closed.opening();
          closed.close(opening.selfClosing() ? opening : tags.next(), content.toString().strip());
          content.setLength(0);
        }
        default -> {}
      }
    }
    return requireNonNull(closed, "well-formed XML has a root");
  }

  private static void checkBounds(int depth, int maxDepth, int elements) {
    if (depth > maxDepth) {
      throw new Refusal(Reason.TOO_LARGE, "the XML is nested deeper than " + maxDepth);
    }
    if (elements > MAX_ELEMENTS) {
      throw new Refusal(Reason.TOO_LARGE, "the XML has more than " + MAX_ELEMENTS + " elements");
    }
  }

  private static XMLStreamReader reader(String text) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    String unmarked = text.startsWith("\ufeff") ? text.substring(1) : text;
    return factory.createXMLStreamReader(new StringReader(unmarked.stripLeading()));
  }

  private static Map<String, String> attributes(XMLStreamReader reader) {
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      attributes.put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
    }
    return Map.copyOf(attributes);
  }
}
