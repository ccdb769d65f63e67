package org.diffeoj.io.format;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.diffeoj.files.FileErrors;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** XML that describes an image. */
public final class Xml {
  private Xml() {}

  /** The root, which knows its file as the user data "file". */
  public static Element parse(Path path, String xml, String kind) throws IOException {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      Element root =
          builder.parse(new InputSource(new StringReader(xml.strip()))).getDocumentElement();
      root.setUserData("file", path, null);
      return root;
    } catch (SAXException | ParserConfigurationException e) {
      throw FileErrors.damaged(path, "its " + kind + " is garbled");
    }
  }

  public static List<Element> all(Element parent, String name) {
    NodeList found = parent.getElementsByTagNameNS("*", name);
    return IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i)).toList();
  }
}
