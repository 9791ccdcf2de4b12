title: Services

description: Every service that listens on the network is a way in. These rules narrow the ones that must stay.
