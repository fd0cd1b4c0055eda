/** Connections to a Kubernetes cluster and, through its API server, to pods. */
@NullMarked
package io.skymesh.runtime.helm.kube;

import org.jspecify.annotations.NullMarked;
