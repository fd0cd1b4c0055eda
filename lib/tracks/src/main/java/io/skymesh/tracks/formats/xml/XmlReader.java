package io.skymesh.tracks.formats.xml;

import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.core.RunFailedException;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.MissingResourceException;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Parses XML one element at a time. It reads no DTD, so no entity can name a file or an address.
 */
abstract class XmlReader {
  private static final int MAX_DEPTH = 64;
  private static final Pattern ROOT =
      Pattern.compile("<(?:\\w{1,20}:)?(gpx|kml)[\\s>]", Pattern.CASE_INSENSITIVE);

  final TrackFile file;
  final ReportSink sink;

  private final List<String> openElements = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private long line;

  XmlReader(TrackFile file, ReportSink sink) {
    this.file = file;
    this.sink = sink;
  }

  /** The name of the first GPX or KML root element in an XML file, or else an empty text. */
  static String rootElement(TrackFile file) {
    Matcher root = ROOT.matcher(file.head());
    return file.head().stripLeading().startsWith("<") && root.find() ? root.group(1) : "";
  }

  /**
   * Handles a start tag. The name is in lower case and has no prefix. A missing attribute is empty.
   */
  abstract void startElement(String name, UnaryOperator<String> attributes);

  abstract void endElement(String name, String parent, String content);

  /** Reads a report that ends at the present line. */
  final void readRow(Runnable reader) {
    file.readRow(line, reader);
  }

  final void parse() throws IOException {
    String head = file.head();
    int blank = head.length() - head.stripLeading().length();
    long blankLines = head.chars().limit(blank).filter(c -> c == '\n').count();
    if (file.text().skip(blank) < blank) {
      throw new EOFException();
    }
    file.startRecord();
    try {
      XMLStreamReader xml = factory().createXMLStreamReader(file.text());
      while (xml.hasNext()) {
        int event = xml.next();
        line = blankLines + xml.getLocation().getLineNumber();
        onEvent(event, xml);
      }
    } catch (XMLStreamException | MissingResourceException e) {
      if (e instanceof XMLStreamException fault
          && fault.getNestedException() instanceof IOException cause) {
        throw cause;
      }
      throw file.fault(
          Math.max(line, 1),
          "not valid XML: " + RunFailedException.describe(e).replaceFirst("(?s).*Message: ", ""));
    }
  }

  private static XMLInputFactory factory() {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    // Without a DTD, these limits would count only entities such as &amp;, which a long file has
    // many of.
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    return factory;
  }

  private void onEvent(int event, XMLStreamReader xml) {
    switch (event) {
      case XMLStreamConstants.START_ELEMENT -> {
        if (openElements.size() == MAX_DEPTH) {
          throw file.fault(line, "over the limit of " + MAX_DEPTH + " levels");
        }
        String name = xml.getLocalName();
        openElements.add(name.substring(name.indexOf(':') + 1).toLowerCase(Locale.ROOT));
        text.setLength(0);
        file.startRecord();
        startElement(openElements.getLast(), key -> attribute(xml, key));
      }
      case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> text.append(xml.getText());
      case XMLStreamConstants.END_ELEMENT -> {
        String name = openElements.removeLast();
        endElement(
            name,
            openElements.isEmpty() ? "" : openElements.getLast(),
            NumberParser.strip(text.toString()));
        text.setLength(0);
      }
      default -> {}
    }
  }

  private static String attribute(XMLStreamReader xml, String key) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equalsIgnoreCase(key)) {
        return NumberParser.strip(xml.getAttributeValue(i));
      }
    }
    return "";
  }
}
