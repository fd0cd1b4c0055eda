/** What the controller does in a Kubernetes cluster. */
@NullMarked
package io.skymesh.controller.kube;

import org.jspecify.annotations.NullMarked;
