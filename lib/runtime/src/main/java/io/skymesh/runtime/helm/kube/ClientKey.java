package io.skymesh.runtime.helm.kube;

import io.fabric8.kubernetes.client.Config;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.interfaces.ECPrivateKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lets fabric8 use an elliptic-curve key in PKCS #8, which OpenSSL writes and kubectl reads.
 * fabric8 reads such a key only in the form of RFC 5915.
 */
final class ClientKey {
  private static final Pattern PKCS8 =
      Pattern.compile("(?s)-----BEGIN PRIVATE KEY-----(.*?)-----END");
  private static final int INTEGER = 0x02;
  private static final int OCTET_STRING = 0x04;
  private static final int SEQUENCE = 0x30;
  private static final int PARAMETERS = 0xa0;

  private ClientKey() {}

  static void convert(Config config) {
    try {
      Matcher pem = PKCS8.matcher(pem(config));
      if (pem.find()) {
        ECPrivateKey key =
            (ECPrivateKey)
                KeyFactory.getInstance("EC")
                    .generatePrivate(
                        new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
        AlgorithmParameters curve = AlgorithmParameters.getInstance("EC");
        curve.init(key.getParams());
        byte[] der =
            element(
                SEQUENCE,
                element(INTEGER, new byte[] {1}),
                element(OCTET_STRING, key.getS().toByteArray()),
                element(PARAMETERS, curve.getEncoded()));
        String text =
            "-----BEGIN EC PRIVATE KEY-----\n"
                + Base64.getEncoder().encodeToString(der)
                + "\n-----END EC PRIVATE KEY-----\n";
        config.setClientKeyData(
            Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.US_ASCII)));
        config.setClientKeyAlgo("EC");
      }
    } catch (IOException | GeneralSecurityException | IllegalArgumentException _) {
      // The key is of another type, or it is malformed, which fabric8 will report.
    }
  }

  private static String pem(Config config) throws IOException {
    if (config.getClientKeyData() != null) {
      return new String(
          Base64.getMimeDecoder().decode(config.getClientKeyData()), StandardCharsets.US_ASCII);
    }
    return config.getClientKeyFile() == null
        ? ""
        : Files.readString(Path.of(config.getClientKeyFile()));
  }

  /** Encodes one DER element. Every length fits DER's short form, even for a P-521 key. */
  private static byte[] element(int tag, byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    out.write(Stream.of(parts).mapToInt(part -> part.length).sum());
    Stream.of(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }
}
