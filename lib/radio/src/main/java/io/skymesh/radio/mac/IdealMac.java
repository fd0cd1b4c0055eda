package io.skymesh.radio.mac;

import io.skymesh.api.config.Settings;
import io.skymesh.api.mac.ContentionFreeMac;
import java.util.function.IntToLongFunction;

/** Senders do not contend: each has the full rate, and frames that overlap at a node all arrive. */
public final class IdealMac implements ContentionFreeMac {
  @Override
  public String name() {
    return "ideal";
  }

  @Override
  public IntToLongFunction airTimeNs(IntToLongFunction serialisationNs, Settings settings) {
    return serialisationNs;
  }
}
