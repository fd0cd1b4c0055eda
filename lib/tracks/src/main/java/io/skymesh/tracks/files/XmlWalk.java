package io.skymesh.tracks.files;

import io.skymesh.core.RunFailedException;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.MissingResourceException;
import java.util.function.UnaryOperator;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Walks XML an element at a time. It reads no DTD, so no entity can name a file or an address. */
abstract class XmlWalk {
  private static final int DEEPEST = 64;

  final Source source;
  final Reports reports;

  private final List<String> open = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private long line;

  XmlWalk(Source source, Reports reports) {
    this.source = source;
    this.reports = reports;
  }

  /** Names are in lower case and without a prefix. Attributes that are missing are empty. */
  abstract void start(String name, UnaryOperator<String> attributes);

  abstract void end(String name, String parent, String content);

  /** Reads a report that ends at the present line. */
  final void row(Runnable reading) {
    source.row(line, reading);
  }

  final void walk() throws IOException {
    String head = source.head();
    int blank = head.length() - head.stripLeading().length();
    long blankLines = head.chars().limit(blank).filter(c -> c == '\n').count();
    if (source.skip(blank) < blank) {
      throw new EOFException();
    }
    source.startRecord();
    try {
      XMLStreamReader xml = factory().createXMLStreamReader(source);
      while (xml.hasNext()) {
        int event = xml.next();
        line = blankLines + xml.getLocation().getLineNumber();
        take(event, xml);
      }
    } catch (XMLStreamException | MissingResourceException e) {
      if (e instanceof XMLStreamException fault
          && fault.getNestedException() instanceof IOException cause) {
        throw cause;
      }
      throw source.fault(
          Math.max(line, 1),
          "not valid XML: " + RunFailedException.describe(e).replaceFirst("(?s).*Message: ", ""));
    }
  }

  private static XMLInputFactory factory() {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    // Without a DTD these would count only the likes of &amp;, of which a long file has many.
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    return factory;
  }

  private void take(int event, XMLStreamReader xml) {
    switch (event) {
      case XMLStreamConstants.START_ELEMENT -> {
        if (open.size() == DEEPEST) {
          throw source.fault(line, "over the limit of " + DEEPEST + " levels");
        }
        String name = xml.getLocalName();
        open.add(name.substring(name.indexOf(':') + 1).toLowerCase(Locale.ROOT));
        text.setLength(0);
        source.startRecord();
        start(open.getLast(), key -> attribute(xml, key));
      }
      case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> text.append(xml.getText());
      case XMLStreamConstants.END_ELEMENT -> {
        String name = open.removeLast();
        end(name, open.isEmpty() ? "" : open.getLast(), Numbers.strip(text.toString()));
        text.setLength(0);
      }
      default -> {}
    }
  }

  private static String attribute(XMLStreamReader xml, String key) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equalsIgnoreCase(key)) {
        return Numbers.strip(xml.getAttributeValue(i));
      }
    }
    return "";
  }
}
