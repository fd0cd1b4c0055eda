apiVersion: v2
name: skymesh
description: An emulated airborne network, with a pod for each aircraft
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.25.0-0"
