/** The API in OpenAPI 3.1. A test holds it to the routes, and its schemas to real requests and answers. */
import { APPROVAL_ID, LIMITS, LINK_STATES, RELAYED, VIEWS } from '../protocol.js';

type Schema = Record<string, unknown>;

const ref = (name: string): Schema => ({ $ref: `#/components/schemas/${name}` });
const orNull = (schema: Schema): Schema => ({ anyOf: [schema, { type: 'null' }] });
const listOf = (items: Schema): Schema => ({ type: 'array', items });
const pageOf = (name: string) => object({ items: listOf(ref(name)), next: orNull(text) });
const json = (schema: Schema) => ({ 'application/json': { schema } });

function object(required: Record<string, Schema>, optional: Record<string, Schema> = {}): Schema {
  const properties = { ...required, ...optional };
  return { type: 'object', properties, required: Object.keys(required), additionalProperties: false };
}

const text = { type: 'string' };
const name = { type: 'string', minLength: 1, maxLength: LIMITS.name };
const note = { type: 'string', maxLength: LIMITS.note };
const time = { type: 'string', format: 'date-time' };
const hash = { type: 'string', pattern: '^0x[0-9a-fA-F]{64}$' };
const id = { type: 'string', pattern: APPROVAL_ID.source };
const attempt = { type: 'integer', minimum: 0, maximum: LIMITS.attempts - 1 };
const progress = {
  signed: { type: 'integer', minimum: 0 },
  signature: orNull({ type: 'string', pattern: '^0x[0-9a-fA-F]+$' }),
};

const schemas = {
  Refusal: object({ error: object({ code: text, message: text }) }),
  Member: object({
    name,
    isAdmin: { type: 'boolean' },
    link: { enum: LINK_STATES },
    invitedBy: orNull(name),
  }),
  Key: object({ member: name, file: text }, { hasLeft: { const: true }, formerMember: name }),
  Route: object({ routeId: hash, name: orNull(name), member: name }),
  Note: object({ member: name, note, at: time }),
  ChainWord: object({ state: text, isFinal: { type: 'boolean' }, reason: text, transaction: orNull(hash) }),
  Alert: object({
    ...{ type: text, at: time, lines: listOf(text), commands: listOf(text) },
    ...{ id: orNull(id), transaction: orNull(hash), digest: orNull(hash) },
    delivery: { enum: ['none', 'pending', 'delivered', 'failed'] },
  }),
  AttemptNote: object({ id, kind: { enum: ['declined', 'withdrawn'] }, member: name, note, at: time }),
  Request: object(
    { kind: { enum: ['typedData', 'digest'] }, digest: hash },
    { typedData: { type: 'object' } },
  ),
  Approval: object(
    {
      ...{
        id,
        attempt,
        routeId: hash,
        request: ref('Request'),
        ...progress,
        requester: name,
        createdAt: time,
      },
      ...{ declines: listOf(ref('Note')), withdrawal: orNull(ref('Note')), transaction: orNull(hash) },
    },
    { chain: ref('ChainWord'), otherAttempts: listOf(ref('AttemptNote')) },
  ),
};

const inQuery = (name: string, schema: Schema) => ({ name, in: 'query', schema });
const inPath = (name: string, schema: Schema) => ({ name, in: 'path', required: true, schema });
const paging = [
  inQuery('cursor', text),
  inQuery('limit', { type: 'integer', minimum: 1, maximum: LIMITS.page, default: LIMITS.usualPage }),
];

function operation(operationId: string, summary: string, content: object, more: object = {}) {
  const responses = {
    200: { description: 'Done. Any change is on disk.', content },
    default: { description: 'Refused. A 429 has Retry-After.', content: json(ref('Refusal')) },
  };
  return { operationId, summary, responses, ...more };
}

const get = (operationId: string, summary: string, answer: Schema, more?: object) =>
  operation(operationId, summary, json(answer), more);

const post = (operationId: string, summary: string, body: Schema, answer = ref('Approval')) =>
  operation(operationId, summary, json(answer), { requestBody: { required: true, content: json(body) } });

const onApproval = (operations: object) => ({ parameters: [inPath('id', id)], ...operations });

export const OPENAPI = {
  openapi: '3.1.0',
  info: { title: 'The ordered-multisig inbox', version: '1' },
  // Relative to this document, so that it holds under any prefix.
  servers: [{ url: '.' }],
  security: [{ link: [] }],
  components: {
    schemas,
    securitySchemes: {
      link: { type: 'http', scheme: 'bearer', description: "The secret in a member's link." },
    },
  },
  paths: {
    '/openapi.json': { get: get('describe', 'This document', { type: 'object' }, { security: [] }) },
    '/health': {
      get: get('health', 'Whether the database takes a write', object({ status: { const: 'ok' } }), {
        security: [],
      }),
    },
    '/me': {
      get: get('me', 'Whose link this is', object({ team: name, name }, { isAdmin: { const: true } })),
    },
    '/members': {
      get: get(
        'listMembers',
        "The team's members, past and present",
        object({ items: listOf(ref('Member')) }),
      ),
      post: post(
        'invite',
        'As an admin, make the secret of a link for a new name',
        object({ name }, { account: orNull(text) }),
        object({ secret: text, expiresAt: orNull(time) }),
      ),
    },
    '/members/revoke': {
      post: post('revoke', "As an admin, end a member's link", object({ name }), object({ name })),
    },
    '/keys': {
      get: get('listKeys', "The team's public keys, newest first", pageOf('Key'), { parameters: paging }),
      post: post(
        'shareKey',
        'Share a key. It belongs to whoever shared it first',
        object({ file: text }),
        ref('Key'),
      ),
    },
    '/routes': {
      get: get('listRoutes', "The team's routes, newest first", pageOf('Route'), { parameters: paging }),
      post: {
        ...post(
          'shareRoute',
          'Share a route. A name moves to the route that was last shared under it. With relabel, the file replaces your own',
          object({ file: text }, { name: orNull(name) }),
          ref('Route'),
        ),
        parameters: [inQuery('relabel', { type: 'boolean' })],
      },
    },
    '/routes/{routeId}': {
      parameters: [inPath('routeId', hash)],
      get: get('getRoute', "A route's file", object({ file: text })),
    },
    '/routes/{routeId}/labels': {
      parameters: [inPath('routeId', hash)],
      get: get(
        'listLabels',
        'Who has given its keys which names',
        object({ items: listOf(object({ member: name, file: text })) }),
      ),
    },
    '/approvals': {
      get: get(
        'listApprovals',
        'Approvals, newest first. A page of long ones may be short',
        pageOf('Approval'),
        {
          parameters: [inQuery('view', { enum: VIEWS, default: 'open' }), ...paging],
        },
      ),
      post: post(
        'addApproval',
        'Start an approval on a shared route, or add these signatures if it is there',
        object({ routeId: hash, request: ref('Request'), ...progress, attempt }),
      ),
    },
    '/approvals/{id}': onApproval({ get: get('getApproval', 'One approval', ref('Approval')) }),
    '/approvals/{id}/signatures': onApproval({
      post: post('addSignatures', 'Move it forward. 409 if someone else signed first', object(progress)),
    }),
    '/approvals/{id}/decline': onApproval({ post: post('decline', 'Advise against it', object({ note })) }),
    '/approvals/{id}/withdraw': onApproval({
      post: post(
        'withdraw',
        'As its requester or an admin, ask that nobody signs or executes it',
        object({ note }),
      ),
    }),
    '/approvals/{id}/executed': onApproval({
      post: post(
        'markExecuted',
        'Say which transaction executed a finished approval',
        object({ transaction: hash }),
      ),
    }),
    '/relay': {
      post: post(
        'relay',
        "Read the chain of the team's account",
        object({ method: { enum: RELAYED } }, { params: listOf({}) }),
        object(
          {},
          { result: {}, error: object({ code: { type: 'integer' }, message: text }, { data: text }) },
        ),
      ),
    },
    '/editions': {
      get: get(
        'listEditions',
        "A route's finished editions of the book with its highest number",
        pageOf('Approval'),
        {
          parameters: [inQuery('account', text), inQuery('routeId', hash)].map((each) => ({
            ...each,
            required: true,
          })),
        },
      ),
    },
    '/alerts': {
      get: get('listAlerts', "The team's alerts, newest first", pageOf('Alert'), { parameters: paging }),
    },
    '/ledger.csv': {
      get: operation('ledger', "Every final payment of the team's account", { 'text/csv': { schema: text } }),
    },
    '/history.csv': {
      get: operation('history', "Every event of the team's, oldest first", { 'text/csv': { schema: text } }),
    },
  },
};
