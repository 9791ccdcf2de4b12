/**
 * The fields of the kinds that several fixes tend to share, after OpenShift's and Kubernetes' API definitions.
 * Server-side apply refuses a whole request for one bad field, so only fixes that pass here are sent together.
 */
import type { Fields } from "../../../base/data.ts";
import { groupOf, type KubernetesObject } from "../objects.ts";
import { ignitionConfig } from "./ignition.ts";
import {
  type Doubt,
  each,
  fields,
  flag,
  integer,
  listOf,
  mapOf,
  matching,
  oneOf,
  open,
  requiring,
  type Shape,
  text,
  unchecked,
} from "./shape.ts";

const texts = listOf(text);
const named = requiring(["name"], fields({ name: text }));
const duration = matching(/^(0|(\d+(\.\d+)?(ns|us|ms|s|m|h))+)$/, "a duration, such as 10m0s");
const auditProfile = oneOf("Default", "WriteRequestBodies", "AllRequestBodies", "None");
const tlsVersion = oneOf("VersionTLS10", "VersionTLS11", "VersionTLS12", "VersionTLS13");

const tlsSecurityProfile = fields({
  type: oneOf("Old", "Intermediate", "Modern", "Custom"),
  ...each("old intermediate modern", fields({})),
  custom: fields({ ciphers: texts, minTLSVersion: tlsVersion }),
});

/** The machine config operator decodes this itself, and refuses the whole of it for a value of the wrong type. */
const kubeletConfiguration = open({
  ...each("evictionHard evictionSoft evictionSoftGracePeriod evictionMinimumReclaim", mapOf(text)),
  ...each("systemReserved kubeReserved", mapOf(text)),
  ...each("evictionPressureTransitionPeriod streamingConnectionIdleTimeout", duration),
  ...each("eventRecordQPS eventBurst maxPods podPidsLimit readOnlyPort", integer),
  ...each("makeIPTablesUtilChains protectKernelDefaults rotateCertificates serverTLSBootstrap", flag),
  tlsCipherSuites: texts,
  tlsMinVersion: tlsVersion,
});

const withSpec = (members: Record<string, Shape>): Record<string, Shape> => ({
  spec: fields(members),
  status: unchecked,
});

/** The top-level fields besides `apiVersion`, `kind` and `metadata`, by group and kind. */
const KINDS = new Map<string, Record<string, Shape>>([
  ["/ConfigMap", { data: mapOf(text), binaryData: unchecked, immutable: flag }],
  ["/Namespace", withSpec({ finalizers: texts })],
  ["/Secret", { stringData: mapOf(text), data: unchecked, type: text, immutable: flag }],
  [
    "config.openshift.io/APIServer",
    withSpec({
      additionalCORSAllowedOrigins: texts,
      audit: fields({
        profile: auditProfile,
        customRules: listOf(requiring(["group", "profile"], fields({ group: text, profile: auditProfile }))),
      }),
      clientCA: named,
      encryption: fields({ type: oneOf("", "identity", "aescbc", "aesgcm"), kms: unchecked }),
      ...each("servingCerts tlsAdherence", unchecked),
      tlsSecurityProfile,
    }),
  ],
  [
    "config.openshift.io/OAuth",
    withSpec({
      ...each("identityProviders templates", unchecked),
      tokenConfig: fields({
        accessTokenInactivityTimeout: duration,
        ...each("accessTokenInactivityTimeoutSeconds accessTokenMaxAgeSeconds", integer),
      }),
    }),
  ],
  [
    "config.openshift.io/Project",
    withSpec({ projectRequestMessage: text, projectRequestTemplate: fields({ name: text }) }),
  ],
  [
    "operator.openshift.io/IngressController",
    withSpec({
      ...each("clientTLS closedClientConnectionPolicy defaultCertificate domain haproxyVersion", unchecked),
      ...each("endpointPublishingStrategy httpCompression httpEmptyRequestsPolicy httpHeaders", unchecked),
      ...each("httpErrorCodePages idleConnectionTerminationPolicy logging namespaceSelector", unchecked),
      ...each("nodePlacement routeAdmission routeSelector tuningOptions", unchecked),
      unsupportedConfigOverrides: unchecked,
      replicas: integer,
      tlsSecurityProfile,
    }),
  ],
  [
    "machineconfiguration.openshift.io/KubeletConfig",
    withSpec({
      autoSizingReserved: flag,
      kubeletConfig: kubeletConfiguration,
      logLevel: integer,
      machineConfigPoolSelector: fields({ matchLabels: mapOf(text), matchExpressions: unchecked }),
      tlsSecurityProfile,
    }),
  ],
  [
    "machineconfiguration.openshift.io/MachineConfig",
    withSpec({
      ...each("baseOSExtensionsContainerImage kernelType osImageURL", text),
      config: ignitionConfig,
      ...each("extensions kernelArguments", texts),
      fips: flag,
    }),
  ],
]);

const COMMON = {
  ...each("apiVersion kind", text),
  metadata: fields({
    ...each("name namespace", text),
    ...each("labels annotations", mapOf(text)),
    ...each("creationTimestamp finalizers ownerReferences", unchecked),
  }),
};

/** The gravest doubt about an object's fields. There is none if all of them are known to be valid. */
export function doubtAbout(object: KubernetesObject): Doubt | undefined {
  const members = KINDS.get(`${groupOf(object.apiVersion)}/${object.kind}`);
  const doubts = (members ? fields({ ...COMMON, ...members }) : open(COMMON, unchecked))(object as Fields);
  const [gravest] = ["wrong", "unknown", "unchecked"].flatMap((level) =>
    doubts.filter((doubt) => doubt.level === level),
  );
  return gravest;
}

/** For messages: `spec.audit.profile of APIServer must be text`. */
export function describeDoubt({ kind }: KubernetesObject, { path, problem }: Doubt): string {
  return `${path.join(".")} of ${kind} ${problem}`;
}
