SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.alerts (
    team text NOT NULL,
    seq bigint NOT NULL,
    at bigint NOT NULL,
    type text NOT NULL,
    occasion text NOT NULL,
    content text NOT NULL,
    notice text
);
CREATE TABLE public.approvals (
    team text NOT NULL,
    id text NOT NULL,
    seq bigint NOT NULL,
    attempt integer NOT NULL,
    route_id text NOT NULL,
    digest text NOT NULL,
    headline text NOT NULL,
    requester text NOT NULL,
    created_at bigint NOT NULL,
    expires_at bigint NOT NULL,
    is_open integer NOT NULL,
    signers text NOT NULL,
    signature text,
    step integer,
    withdrawal text,
    executed_in text,
    request_size integer NOT NULL,
    request text NOT NULL,
    chain_watch integer DEFAULT 1 NOT NULL,
    chain_seen bigint DEFAULT '-1'::integer NOT NULL,
    chain_due bigint,
    chain_word text,
    edition bigint,
    edition_account text
);
CREATE TABLE public.cursors (
    team text NOT NULL,
    account text NOT NULL,
    settled bigint NOT NULL,
    seen bigint NOT NULL,
    seen_hash text,
    seen_at bigint NOT NULL
);
CREATE TABLE public.declines (
    team text NOT NULL,
    approval bigint NOT NULL,
    member text NOT NULL,
    note text NOT NULL,
    at bigint NOT NULL
);
CREATE TABLE public.events (
    team text NOT NULL,
    seq bigint NOT NULL,
    at bigint NOT NULL,
    member text NOT NULL,
    kind text NOT NULL,
    approval_id text,
    route_id text,
    signers text NOT NULL,
    detail text NOT NULL
);
CREATE TABLE public.executions (
    team text NOT NULL,
    occasion text NOT NULL,
    account text NOT NULL,
    route_id text NOT NULL,
    digest text NOT NULL,
    executed_in text NOT NULL,
    at bigint NOT NULL,
    place bigint NOT NULL,
    is_final integer NOT NULL,
    paid text NOT NULL
);
CREATE TABLE public.health (
    id integer NOT NULL,
    at bigint NOT NULL
);
CREATE TABLE public.keys (
    team text NOT NULL,
    id text NOT NULL,
    seq bigint NOT NULL,
    member text NOT NULL,
    file text NOT NULL,
    former_member text
);
CREATE TABLE public.members (
    team text NOT NULL,
    name text NOT NULL,
    secret_hash text,
    is_admin integer DEFAULT 0 NOT NULL,
    invited_by text,
    is_unopened integer DEFAULT 0 NOT NULL,
    expires_at bigint
);
CREATE TABLE public.outbox (
    id text NOT NULL,
    body text NOT NULL,
    due_at bigint NOT NULL,
    attempts integer NOT NULL,
    team text,
    type text,
    approval bigint
);
CREATE TABLE public.quotas (
    team text NOT NULL,
    member text NOT NULL,
    bytes bigint NOT NULL,
    at bigint NOT NULL
);
CREATE TABLE public.route_labels (
    team text NOT NULL,
    route_id text NOT NULL,
    member text NOT NULL,
    seq bigint NOT NULL,
    file text NOT NULL
);
CREATE TABLE public.routes (
    team text NOT NULL,
    id text NOT NULL,
    seq bigint NOT NULL,
    name text,
    member text NOT NULL,
    file text NOT NULL
);
CREATE TABLE public.schema_version (
    version integer NOT NULL
);
CREATE TABLE public.teams (
    name text NOT NULL,
    seq bigint NOT NULL,
    account text
);
CREATE TABLE public.turns (
    team text NOT NULL,
    approval bigint NOT NULL,
    key_id text NOT NULL,
    member text
);
INSERT INTO public.approvals VALUES ('finance', '7365865058161225a8500c213aff7e15', 18, 0, '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '0x0101010101010101010101010101010101010101010101010101010101010101', 'Approve a bare digest', 'ann', 1797831352730, 9007199254740991, 1, '0x1', '0xa38a48a8d7e663784ceba754e64ddafd4e23e7c38b5ce7e27e112ccc03ec47cd616ea9a2022267a7f7bb0aa8c8351ecf93392d86950164205c2ab108b297dac15f3280999b6798f57061f1b9dcd476ff663e48be358f6dba56a0178cf43ed6d3879106c05681dd5360162aa0f456442fe7b8e37545d50818f5181ee8fb5f8c1f6781bae429c156b83131f20483e9c2bd', 2, NULL, NULL, 95, '{"kind":"digest","digest":"0x0101010101010101010101010101010101010101010101010101010101010101"}', 1, -1, NULL, NULL, NULL, NULL);
INSERT INTO public.approvals VALUES ('finance', 'ddfa321be41dc8d940e7ad301fcb8467', 21, 0, '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '0x0202020202020202020202020202020202020202020202020202020202020202', 'Approve a bare digest', 'ann', 1797831353594, 9007199254740991, 0, '0x1', '0x862dcd9f40263752ef9093b2468d7d1ba3e1c2703d8525d5c1e7f4ea1c063cc06b6effdd507ce7bd130085635cc01bff84caa12c9b2f300d3cd4e817f82c6424088471e46c86e050e8130fd7ef73d8e2f7226c493f34e19597ccebfbc4a60c68b6888d238c6151c3a6bc558682bae76880cddf15f7113df62fce32868d41b4cd822f3a76e6f253c38f3d1995e03aa5db', 2, '{"member":"ann","note":"A mistake","at":"2026-12-21T05:35:53.790Z"}', NULL, 95, '{"kind":"digest","digest":"0x0202020202020202020202020202020202020202020202020202020202020202"}', 1, -1, NULL, NULL, NULL, NULL);
INSERT INTO public.approvals VALUES ('finance', '1d07212708d8b9abb6f4810d6d1fe3d6', 24, 0, '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '0x0303030303030303030303030303030303030303030303030303030303030303', 'Approve a bare digest', 'ann', 1797831354934, 9007199254740991, 0, '0x7', '0x8b3d8ca736b914b0513a5dfcf6217d78e88897cedd741259a2a9faa3050fb976cac5bc8c65f5ea14919bb2d887124dc5824758cf2a42a2f54b5e35d8f679f87eac00e9d4c2708fbde79e80531098d6962df3d75c4c2d1d94be1f8b29e1c52ccfb647cdccd223ed1165f46bc955fcd21a48513c3ab7987b9870ca5c01ca663f8f12402114909d1dc9fb65b6309254ff30', NULL, NULL, '0xabababababababababababababababababababababababababababababababab', 95, '{"kind":"digest","digest":"0x0303030303030303030303030303030303030303030303030303030303030303"}', 1, -1, NULL, NULL, NULL, NULL);
INSERT INTO public.declines VALUES ('finance', 18, 'cy', '"Not yet"', 1797831352906);
INSERT INTO public.events VALUES ('finance', 1, 1797831348149, 'ann', 'account set', NULL, NULL, '[]', '"eip155:31337:0x1111111111111111111111111111111111111111"');
INSERT INTO public.events VALUES ('finance', 2, 1797831348204, 'ann', 'invited', NULL, NULL, '[]', '""');
INSERT INTO public.events VALUES ('finance', 4, 1797831348327, 'bo', 'invited', NULL, NULL, '[]', '""');
INSERT INTO public.events VALUES ('finance', 6, 1797831348456, 'cy', 'invited', NULL, NULL, '[]', '""');
INSERT INTO public.events VALUES ('finance', 8, 1797831348592, 'gone', 'invited', NULL, NULL, '[]', '""');
INSERT INTO public.events VALUES ('finance', 9, 1797831348696, 'gone', 'revoked', NULL, NULL, '[]', '""');
INSERT INTO public.events VALUES ('finance', 13, 1797831352302, 'ann', 'key shared', NULL, NULL, '[]', '"0x05ed0d7f2d8320aa52e86e7f64423841af37827826249e937045c5a64e01e922"');
INSERT INTO public.events VALUES ('finance', 14, 1797831352387, 'bo', 'key shared', NULL, NULL, '[]', '"0x41cf9d74e3419dc53393ea398e464e83f60184983a99e9f23648f7d6e2b4f5ee"');
INSERT INTO public.events VALUES ('finance', 15, 1797831352444, 'cy', 'key shared', NULL, NULL, '[]', '"0x652da26217b2ade73b441dacaf250d088298f5de4cc4dd1fc7c64f53f500c67a"');
INSERT INTO public.events VALUES ('finance', 16, 1797831352493, 'ann', 'route shared', NULL, '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '[]', '"payments"');
INSERT INTO public.events VALUES ('finance', 18, 1797831352730, 'ann', 'requested', '7365865058161225a8500c213aff7e15', '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '["ann (0x05ed0d7f2d8320aa52e86e7f64423841af37827826249e937045c5a64e01e922)"]', '""');
INSERT INTO public.events VALUES ('finance', 19, 1797831352906, 'cy', 'declined', '7365865058161225a8500c213aff7e15', '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '[]', '"Not yet"');
INSERT INTO public.events VALUES ('finance', 21, 1797831353594, 'ann', 'requested', 'ddfa321be41dc8d940e7ad301fcb8467', '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '["ann (0x05ed0d7f2d8320aa52e86e7f64423841af37827826249e937045c5a64e01e922)"]', '""');
INSERT INTO public.events VALUES ('finance', 22, 1797831353790, 'ann', 'withdrawn', 'ddfa321be41dc8d940e7ad301fcb8467', '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '[]', '"A mistake"');
INSERT INTO public.events VALUES ('finance', 24, 1797831354934, 'ann', 'requested', '1d07212708d8b9abb6f4810d6d1fe3d6', '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '["ann (0x05ed0d7f2d8320aa52e86e7f64423841af37827826249e937045c5a64e01e922)","bo (0x41cf9d74e3419dc53393ea398e464e83f60184983a99e9f23648f7d6e2b4f5ee)","cy (0x652da26217b2ade73b441dacaf250d088298f5de4cc4dd1fc7c64f53f500c67a)"]', '""');
INSERT INTO public.events VALUES ('finance', 25, 1797831355068, 'cy', 'executed', '1d07212708d8b9abb6f4810d6d1fe3d6', '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '[]', '"0xabababababababababababababababababababababababababababababababab"');
INSERT INTO public.keys VALUES ('finance', '0x05ed0d7f2d8320aa52e86e7f64423841af37827826249e937045c5a64e01e922', 13, 'ann', '{
  "format": "ordered-multisig/key",
  "version": 1,
  "name": "ann",
  "keyId": "0x05ed0d7f2d8320aa52e86e7f64423841af37827826249e937045c5a64e01e922",
  "controller": "0x0000000000000000000000000000000000000000",
  "publicKey": "0xaa1c97d40a787ee852708f0f729420b3f47cda1a78bf805544b675120bd73dda93a6bb91391ad0fad95e9d40d25c28f40ff2c1dddbabd274c4a7a2ffd65ff9496dfae81104e3d994135d51d1581ecc4d21a61467bbd86290246fdf736afd93aba8627026816c57672afc2c48dc54df29eb080921d2b8366380c87dd6107e04baefbb0ec2271ee960ab0c6af9a0756f210becd2d22e8e555936ef39969eacb8e080179547f62f09831c5942bf4dea1430e41bfc7d2c1642cf535b239b316d56c2",
  "proof": "0x70e19a62f887ba8fa2c724fb4b66ac8d517cb814627c39a03d0c0398ca670c8710b347798d994d43f2b5532f784b398f2774226e7f4317c2bf51a68ff131847c2290abb4adaf7344721eced5f96d214b2b385cd4b995fa377b65995c7f26979a",
  "paramsId": "0x8ad7ff23dde4221d95b9c5c981d3d8c73c93cf78fd8d12463a13a15c02b4b5a3",
  "params": "0x914e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf62914e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf6284b64607928e55fd0cde6ecaef9748acfe8fe82a8e8138ae2b63871b9094ff749c5487def7205ce487fc9fec96a7532c097c2ec2bc7302b6be0fb534a30dd657529d437a71f7e425d9ceef5b9e15f0b1d5fa8a0e324b57c6321ae5045584451e"
}
', NULL);
INSERT INTO public.keys VALUES ('finance', '0x41cf9d74e3419dc53393ea398e464e83f60184983a99e9f23648f7d6e2b4f5ee', 14, 'bo', '{
  "format": "ordered-multisig/key",
  "version": 1,
  "name": "bo",
  "keyId": "0x41cf9d74e3419dc53393ea398e464e83f60184983a99e9f23648f7d6e2b4f5ee",
  "controller": "0x0000000000000000000000000000000000000000",
  "publicKey": "0xa9801bae926b174158ae738c3caa3c90de352d17bdbc93519f31072d7078df109eb51cfd19035bba4e5c632340b0cf06171e7bd5fc982956562343c633ea3cd47084f3f44623765639d039d9a2a063ae6ef53e6a6b8278b6aaaaebc78620e94fac52f6db67f2ba1614b87c194d47fbac9ca0a73760a8257d1331cb78a5455bc409ee9928f9261cc23df8da9fc11b83971598fab47977383838a3cf06b56e8f841e8a95006e510283e8679943aec4119ae79e81e4b951403f421532c0a1f24449",
  "proof": "0x1521c98d6fbaa73326a748ab93029748ad584112e090b3a055f1730973767bc80ed8865a05a47c789b840994dd4eb3a6d084649fa28f8f1faa37a21070e729906df564deefad8f2cba307dcd357a7363c82a33a59dff5f93f8d02d6056e9130c",
  "paramsId": "0x8ad7ff23dde4221d95b9c5c981d3d8c73c93cf78fd8d12463a13a15c02b4b5a3",
  "params": "0x914e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf62914e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf6284b64607928e55fd0cde6ecaef9748acfe8fe82a8e8138ae2b63871b9094ff749c5487def7205ce487fc9fec96a7532c097c2ec2bc7302b6be0fb534a30dd657529d437a71f7e425d9ceef5b9e15f0b1d5fa8a0e324b57c6321ae5045584451e"
}
', NULL);
INSERT INTO public.keys VALUES ('finance', '0x652da26217b2ade73b441dacaf250d088298f5de4cc4dd1fc7c64f53f500c67a', 15, 'cy', '{
  "format": "ordered-multisig/key",
  "version": 1,
  "name": "cy",
  "keyId": "0x652da26217b2ade73b441dacaf250d088298f5de4cc4dd1fc7c64f53f500c67a",
  "controller": "0x0000000000000000000000000000000000000000",
  "publicKey": "0x8aa4675779f61733a90a3dc0394d21a3c94a17c7bc01a1c39fb2cf0941984218f9897cf17912996c0bdb70665c7127a80e752956b7a502a2f717f852a628fba14457d0c87108288741c83cb942550fe85fba9c340fd80823e75e6bd37c09293faaa45b1121f6e4ced36bfbf3442d433e35bead0360013bf05274c96f0719483a63a37f7dc87aacb5787ea6ef137ca2e718fe51f81054377d7a3fc2a5e5190aa71ca78e3f5b3ca663db3ea60915032da3e7cb615e0de372509cb66ff3a297237d",
  "proof": "0x0652a1cdaaf08dd33e3c7cc92150cd26947ba56c02600e4388e886cd4000e6a964c6c3b9a588c7cde9812e274aa67ce9312a3cb935d61aea1b423217f4e35c4f649f1789fc8c4b7a88c04dd578bf0162b508231127c887dab8b12213a2417012",
  "paramsId": "0x8ad7ff23dde4221d95b9c5c981d3d8c73c93cf78fd8d12463a13a15c02b4b5a3",
  "params": "0x914e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf62914e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf6284b64607928e55fd0cde6ecaef9748acfe8fe82a8e8138ae2b63871b9094ff749c5487def7205ce487fc9fec96a7532c097c2ec2bc7302b6be0fb534a30dd657529d437a71f7e425d9ceef5b9e15f0b1d5fa8a0e324b57c6321ae5045584451e"
}
', NULL);
INSERT INTO public.members VALUES ('finance', 'gone', NULL, 0, NULL, 1, 1798436148592);
INSERT INTO public.members VALUES ('finance', 'ann', '7310503813b058b2cbe4d70ffb20f7794790231a4321a6e9ef4b9d3803dc1106', 0, NULL, 0, NULL);
INSERT INTO public.members VALUES ('finance', 'bo', 'a21313d8ba6dc40c8cb389cb33322c789ca910893bdb71b807be455b94d1cae5', 0, NULL, 0, NULL);
INSERT INTO public.members VALUES ('finance', 'cy', '7e148dd30e379f2f059e7f69333e0a8281f11c3e1c4795a61164070cdf9b86d2', 0, NULL, 0, NULL);
INSERT INTO public.quotas VALUES ('finance', 'bo', 3362, 1797831352387);
INSERT INTO public.quotas VALUES ('finance', 'cy', 3362, 1797831352444);
INSERT INTO public.quotas VALUES ('finance', 'ann', 14931, 1797831354934);
INSERT INTO public.routes VALUES ('finance', '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', 16, 'payments', 'ann', '{
  "format": "ordered-multisig/route",
  "version": 1,
  "routeId": "0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b",
  "paramsId": "0x8ad7ff23dde4221d95b9c5c981d3d8c73c93cf78fd8d12463a13a15c02b4b5a3",
  "params": "0x914e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf62914e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf6284b64607928e55fd0cde6ecaef9748acfe8fe82a8e8138ae2b63871b9094ff749c5487def7205ce487fc9fec96a7532c097c2ec2bc7302b6be0fb534a30dd657529d437a71f7e425d9ceef5b9e15f0b1d5fa8a0e324b57c6321ae5045584451e",
  "keys": [
    {
      "name": "ann",
      "keyId": "0x05ed0d7f2d8320aa52e86e7f64423841af37827826249e937045c5a64e01e922",
      "controller": "0x0000000000000000000000000000000000000000",
      "publicKey": "0xaa1c97d40a787ee852708f0f729420b3f47cda1a78bf805544b675120bd73dda93a6bb91391ad0fad95e9d40d25c28f40ff2c1dddbabd274c4a7a2ffd65ff9496dfae81104e3d994135d51d1581ecc4d21a61467bbd86290246fdf736afd93aba8627026816c57672afc2c48dc54df29eb080921d2b8366380c87dd6107e04baefbb0ec2271ee960ab0c6af9a0756f210becd2d22e8e555936ef39969eacb8e080179547f62f09831c5942bf4dea1430e41bfc7d2c1642cf535b239b316d56c2",
      "proof": "0x70e19a62f887ba8fa2c724fb4b66ac8d517cb814627c39a03d0c0398ca670c8710b347798d994d43f2b5532f784b398f2774226e7f4317c2bf51a68ff131847c2290abb4adaf7344721eced5f96d214b2b385cd4b995fa377b65995c7f26979a"
    },
    {
      "name": "bo",
      "keyId": "0x41cf9d74e3419dc53393ea398e464e83f60184983a99e9f23648f7d6e2b4f5ee",
      "controller": "0x0000000000000000000000000000000000000000",
      "publicKey": "0xa9801bae926b174158ae738c3caa3c90de352d17bdbc93519f31072d7078df109eb51cfd19035bba4e5c632340b0cf06171e7bd5fc982956562343c633ea3cd47084f3f44623765639d039d9a2a063ae6ef53e6a6b8278b6aaaaebc78620e94fac52f6db67f2ba1614b87c194d47fbac9ca0a73760a8257d1331cb78a5455bc409ee9928f9261cc23df8da9fc11b83971598fab47977383838a3cf06b56e8f841e8a95006e510283e8679943aec4119ae79e81e4b951403f421532c0a1f24449",
      "proof": "0x1521c98d6fbaa73326a748ab93029748ad584112e090b3a055f1730973767bc80ed8865a05a47c789b840994dd4eb3a6d084649fa28f8f1faa37a21070e729906df564deefad8f2cba307dcd357a7363c82a33a59dff5f93f8d02d6056e9130c"
    },
    {
      "name": "cy",
      "keyId": "0x652da26217b2ade73b441dacaf250d088298f5de4cc4dd1fc7c64f53f500c67a",
      "controller": "0x0000000000000000000000000000000000000000",
      "publicKey": "0x8aa4675779f61733a90a3dc0394d21a3c94a17c7bc01a1c39fb2cf0941984218f9897cf17912996c0bdb70665c7127a80e752956b7a502a2f717f852a628fba14457d0c87108288741c83cb942550fe85fba9c340fd80823e75e6bd37c09293faaa45b1121f6e4ced36bfbf3442d433e35bead0360013bf05274c96f0719483a63a37f7dc87aacb5787ea6ef137ca2e718fe51f81054377d7a3fc2a5e5190aa71ca78e3f5b3ca663db3ea60915032da3e7cb615e0de372509cb66ff3a297237d",
      "proof": "0x0652a1cdaaf08dd33e3c7cc92150cd26947ba56c02600e4388e886cd4000e6a964c6c3b9a588c7cde9812e274aa67ce9312a3cb935d61aea1b423217f4e35c4f649f1789fc8c4b7a88c04dd578bf0162b508231127c887dab8b12213a2417012"
    }
  ]
}
');
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.teams VALUES ('finance', 25, 'eip155:31337:0x1111111111111111111111111111111111111111');
INSERT INTO public.turns VALUES ('finance', 18, '0x41cf9d74e3419dc53393ea398e464e83f60184983a99e9f23648f7d6e2b4f5ee', 'bo');
ALTER TABLE ONLY public.alerts
    ADD CONSTRAINT alerts_pkey PRIMARY KEY (team, seq);
ALTER TABLE ONLY public.alerts
    ADD CONSTRAINT alerts_team_type_occasion_key UNIQUE (team, type, occasion);
ALTER TABLE ONLY public.approvals
    ADD CONSTRAINT approvals_pkey PRIMARY KEY (team, id);
ALTER TABLE ONLY public.approvals
    ADD CONSTRAINT approvals_team_seq_key UNIQUE (team, seq);
ALTER TABLE ONLY public.cursors
    ADD CONSTRAINT cursors_pkey PRIMARY KEY (team);
ALTER TABLE ONLY public.declines
    ADD CONSTRAINT declines_pkey PRIMARY KEY (team, approval, member);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (team, seq);
ALTER TABLE ONLY public.executions
    ADD CONSTRAINT executions_pkey PRIMARY KEY (team, occasion);
ALTER TABLE ONLY public.health
    ADD CONSTRAINT health_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT keys_pkey PRIMARY KEY (team, id);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT keys_team_seq_key UNIQUE (team, seq);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_pkey PRIMARY KEY (team, name);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_secret_hash_key UNIQUE (secret_hash);
ALTER TABLE ONLY public.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.quotas
    ADD CONSTRAINT quotas_pkey PRIMARY KEY (team, member);
ALTER TABLE ONLY public.route_labels
    ADD CONSTRAINT route_labels_pkey PRIMARY KEY (team, route_id, member);
ALTER TABLE ONLY public.routes
    ADD CONSTRAINT routes_pkey PRIMARY KEY (team, id);
ALTER TABLE ONLY public.routes
    ADD CONSTRAINT routes_team_name_key UNIQUE (team, name);
ALTER TABLE ONLY public.routes
    ADD CONSTRAINT routes_team_seq_key UNIQUE (team, seq);
ALTER TABLE ONLY public.schema_version
    ADD CONSTRAINT schema_version_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.teams
    ADD CONSTRAINT teams_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.turns
    ADD CONSTRAINT turns_pkey PRIMARY KEY (team, approval, key_id);
CREATE INDEX approvals_attempts ON public.approvals USING btree (team, digest);
CREATE INDEX approvals_editions ON public.approvals USING btree (team, edition_account, route_id, edition) WHERE (edition_account IS NOT NULL);
CREATE INDEX approvals_expiry ON public.approvals USING btree (is_open, expires_at);
CREATE INDEX approvals_open ON public.approvals USING btree (team, is_open, seq);
CREATE INDEX approvals_watched ON public.approvals USING btree (chain_watch, team);
CREATE INDEX events_by_approval ON public.events USING btree (team, approval_id);
CREATE INDEX executions_order ON public.executions USING btree (team, at, place);
CREATE INDEX outbox_approval ON public.outbox USING btree (team, approval);
CREATE INDEX outbox_due ON public.outbox USING btree (due_at);
CREATE INDEX turns_key ON public.turns USING btree (team, key_id);
CREATE INDEX turns_member ON public.turns USING btree (team, member, approval);
ALTER TABLE ONLY public.alerts
    ADD CONSTRAINT alerts_team_fkey FOREIGN KEY (team) REFERENCES public.teams(name);
ALTER TABLE ONLY public.approvals
    ADD CONSTRAINT approvals_team_route_id_fkey FOREIGN KEY (team, route_id) REFERENCES public.routes(team, id);
ALTER TABLE ONLY public.cursors
    ADD CONSTRAINT cursors_team_fkey FOREIGN KEY (team) REFERENCES public.teams(name);
ALTER TABLE ONLY public.declines
    ADD CONSTRAINT declines_team_approval_fkey FOREIGN KEY (team, approval) REFERENCES public.approvals(team, seq);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_team_fkey FOREIGN KEY (team) REFERENCES public.teams(name);
ALTER TABLE ONLY public.executions
    ADD CONSTRAINT executions_team_fkey FOREIGN KEY (team) REFERENCES public.teams(name);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT keys_team_fkey FOREIGN KEY (team) REFERENCES public.teams(name);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_team_fkey FOREIGN KEY (team) REFERENCES public.teams(name);
ALTER TABLE ONLY public.route_labels
    ADD CONSTRAINT route_labels_team_route_id_fkey FOREIGN KEY (team, route_id) REFERENCES public.routes(team, id);
ALTER TABLE ONLY public.routes
    ADD CONSTRAINT routes_team_fkey FOREIGN KEY (team) REFERENCES public.teams(name);
ALTER TABLE ONLY public.turns
    ADD CONSTRAINT turns_team_approval_fkey FOREIGN KEY (team, approval) REFERENCES public.approvals(team, seq);
