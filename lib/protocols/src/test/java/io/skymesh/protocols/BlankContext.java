package io.skymesh.protocols;

import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Radio;
import io.skymesh.protocols.routing.Reception;
import io.skymesh.protocols.routing.RouterContext;

/** Refuses all that only some routers ask for. */
abstract class BlankContext implements RouterContext {
  @Override
  public Reach reach() {
    throw new UnsupportedOperationException();
  }

  @Override
  public void transmitControl(int to, byte[] frame) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Vec3 drift() {
    throw new UnsupportedOperationException();
  }

  @Override
  public Radio backbone() {
    throw new UnsupportedOperationException();
  }

  @Override
  public Reception reception() {
    throw new UnsupportedOperationException();
  }

  @Override
  public long setting(String name) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean restarted() {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean isUrgent(Packet packet) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void count(String name) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void schedule(long delayNs, Runnable task) {
    throw new UnsupportedOperationException();
  }
}
