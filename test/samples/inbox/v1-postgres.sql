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
    request text NOT NULL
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
CREATE TABLE public.keys (
    team text NOT NULL,
    id text NOT NULL,
    seq bigint NOT NULL,
    member text NOT NULL,
    file text NOT NULL
);
CREATE TABLE public.members (
    team text NOT NULL,
    name text NOT NULL,
    secret_hash text
);
CREATE TABLE public.outbox (
    id text NOT NULL,
    body text NOT NULL,
    due_at bigint NOT NULL,
    attempts integer NOT NULL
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
    seq bigint NOT NULL
);
CREATE TABLE public.turns (
    team text NOT NULL,
    approval bigint NOT NULL,
    key_id text NOT NULL,
    member text
);
INSERT INTO public.approvals VALUES ('finance', '7365865058161225a8500c213aff7e15', 11, 0, '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '0x0101010101010101010101010101010101010101010101010101010101010101', 'Approve a bare digest', 'ann', 1797830844633, 9007199254740991, 1, '0x1', '0xabaf8acb2535423e9709b5fe370e6591294ab6dbf078d4b81618bc9031542ee30fce11eefd2bbcbcc4171def907a3a068fd0780fd8dea7119be1e1bbf2323b1cd9480a8fb2d046ae494985d1f924be98002f98f52ab0249766d18a5becad3d139799f46d848bb033272bbb254c4cf10991ebe6ca13235f9284af94e0551ed9ff3ffec5fb243e885c6014f7db6648fee7', 2, NULL, NULL, 95, '{"kind":"digest","digest":"0x0101010101010101010101010101010101010101010101010101010101010101"}');
INSERT INTO public.approvals VALUES ('finance', 'ddfa321be41dc8d940e7ad301fcb8467', 14, 0, '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '0x0202020202020202020202020202020202020202020202020202020202020202', 'Approve a bare digest', 'ann', 1797830844942, 9007199254740991, 0, '0x1', '0xb5f56400e49ace7ea1a862ea600ecee2adebb5874211e4cd952379de8a74c2c6c150b166d79a9aa6e64e648e63039c62b7eaf58b76cfc43897b64506dffbba26c4f0c7851cc36e213670cd1429ebba2822d9404792c55b6ead9c7e951295b2f9991340fd9b0d3edeb8a1bd112810647e245de279c6b304168a463da6a82663b1f18b2e3519c913557390a8ea17274662', 2, '{"member":"ann","note":"A mistake","at":"2026-12-21T05:27:24.992Z"}', NULL, 95, '{"kind":"digest","digest":"0x0202020202020202020202020202020202020202020202020202020202020202"}');
INSERT INTO public.approvals VALUES ('finance', '1d07212708d8b9abb6f4810d6d1fe3d6', 17, 0, '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '0x0303030303030303030303030303030303030303030303030303030303030303', 'Approve a bare digest', 'ann', 1797830845338, 9007199254740991, 0, '0x7', '0xb748ab7d94754a6ca6e2f6a9a1a776693c784f0c510dc4fc96fe043dcf9f9e61f41b1d10b3d55c3482a352705d37a09b8801f702447b64acd03189b7d372e7b2c2a964891497ed918abca53f309ad5d357793549eac752f6174113736b239c67803a31c4cd7fa9b03fd345969ceaa99a4d222dac954ecdd2f63197fc1ca26efbd4b98d3c5fb255bbfdb73ab349e5668f', NULL, NULL, '0xabababababababababababababababababababababababababababababababab', 95, '{"kind":"digest","digest":"0x0303030303030303030303030303030303030303030303030303030303030303"}');
INSERT INTO public.declines VALUES ('finance', 11, 'cy', '"Not yet"', 1797830844743);
INSERT INTO public.events VALUES ('finance', 1, 1797830842100, 'ann', 'invited', NULL, NULL, '[]', '""');
INSERT INTO public.events VALUES ('finance', 2, 1797830842154, 'bo', 'invited', NULL, NULL, '[]', '""');
INSERT INTO public.events VALUES ('finance', 3, 1797830842217, 'cy', 'invited', NULL, NULL, '[]', '""');
INSERT INTO public.events VALUES ('finance', 4, 1797830842280, 'gone', 'invited', NULL, NULL, '[]', '""');
INSERT INTO public.events VALUES ('finance', 5, 1797830842338, 'gone', 'revoked', NULL, NULL, '[]', '""');
INSERT INTO public.events VALUES ('finance', 6, 1797830844178, 'ann', 'key shared', NULL, NULL, '[]', '"0x05ed0d7f2d8320aa52e86e7f64423841af37827826249e937045c5a64e01e922"');
INSERT INTO public.events VALUES ('finance', 7, 1797830844266, 'bo', 'key shared', NULL, NULL, '[]', '"0x41cf9d74e3419dc53393ea398e464e83f60184983a99e9f23648f7d6e2b4f5ee"');
INSERT INTO public.events VALUES ('finance', 8, 1797830844335, 'cy', 'key shared', NULL, NULL, '[]', '"0x652da26217b2ade73b441dacaf250d088298f5de4cc4dd1fc7c64f53f500c67a"');
INSERT INTO public.events VALUES ('finance', 9, 1797830844412, 'ann', 'route shared', NULL, '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '[]', '"payments"');
INSERT INTO public.events VALUES ('finance', 11, 1797830844633, 'ann', 'requested', '7365865058161225a8500c213aff7e15', '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '["ann (0x05ed0d7f2d8320aa52e86e7f64423841af37827826249e937045c5a64e01e922)"]', '""');
INSERT INTO public.events VALUES ('finance', 12, 1797830844743, 'cy', 'declined', '7365865058161225a8500c213aff7e15', '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '[]', '"Not yet"');
INSERT INTO public.events VALUES ('finance', 14, 1797830844942, 'ann', 'requested', 'ddfa321be41dc8d940e7ad301fcb8467', '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '["ann (0x05ed0d7f2d8320aa52e86e7f64423841af37827826249e937045c5a64e01e922)"]', '""');
INSERT INTO public.events VALUES ('finance', 15, 1797830844992, 'ann', 'withdrawn', 'ddfa321be41dc8d940e7ad301fcb8467', '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '[]', '"A mistake"');
INSERT INTO public.events VALUES ('finance', 17, 1797830845338, 'ann', 'requested', '1d07212708d8b9abb6f4810d6d1fe3d6', '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '["ann (0x05ed0d7f2d8320aa52e86e7f64423841af37827826249e937045c5a64e01e922)","bo (0x41cf9d74e3419dc53393ea398e464e83f60184983a99e9f23648f7d6e2b4f5ee)","cy (0x652da26217b2ade73b441dacaf250d088298f5de4cc4dd1fc7c64f53f500c67a)"]', '""');
INSERT INTO public.events VALUES ('finance', 18, 1797830845383, 'cy', 'executed', '1d07212708d8b9abb6f4810d6d1fe3d6', '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', '[]', '"0xabababababababababababababababababababababababababababababababab"');
INSERT INTO public.keys VALUES ('finance', '0x05ed0d7f2d8320aa52e86e7f64423841af37827826249e937045c5a64e01e922', 6, 'ann', '{
  "format": "ordered-multisig/key",
  "version": 1,
  "name": "ann",
  "keyId": "0x05ed0d7f2d8320aa52e86e7f64423841af37827826249e937045c5a64e01e922",
  "controller": "0x0000000000000000000000000000000000000000",
  "publicKey": "0xaa1c97d40a787ee852708f0f729420b3f47cda1a78bf805544b675120bd73dda93a6bb91391ad0fad95e9d40d25c28f40ff2c1dddbabd274c4a7a2ffd65ff9496dfae81104e3d994135d51d1581ecc4d21a61467bbd86290246fdf736afd93aba8627026816c57672afc2c48dc54df29eb080921d2b8366380c87dd6107e04baefbb0ec2271ee960ab0c6af9a0756f210becd2d22e8e555936ef39969eacb8e080179547f62f09831c5942bf4dea1430e41bfc7d2c1642cf535b239b316d56c2",
  "proof": "0x45af621d20f18d5171286c5b87430bbe269aa877d184786699386cbb624d08eb68b9946c17b41dc7ecccae9edaf697336d3c249a2c97da05d92c001d1dfe56bf3e027333d4113a69e738aa91447e8ec50e1f16d15b051154f492de15376a9d7f",
  "paramsId": "0x8ad7ff23dde4221d95b9c5c981d3d8c73c93cf78fd8d12463a13a15c02b4b5a3",
  "params": "0x914e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf62914e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf6284b64607928e55fd0cde6ecaef9748acfe8fe82a8e8138ae2b63871b9094ff749c5487def7205ce487fc9fec96a7532c097c2ec2bc7302b6be0fb534a30dd657529d437a71f7e425d9ceef5b9e15f0b1d5fa8a0e324b57c6321ae5045584451e"
}
');
INSERT INTO public.keys VALUES ('finance', '0x41cf9d74e3419dc53393ea398e464e83f60184983a99e9f23648f7d6e2b4f5ee', 7, 'bo', '{
  "format": "ordered-multisig/key",
  "version": 1,
  "name": "bo",
  "keyId": "0x41cf9d74e3419dc53393ea398e464e83f60184983a99e9f23648f7d6e2b4f5ee",
  "controller": "0x0000000000000000000000000000000000000000",
  "publicKey": "0xa9801bae926b174158ae738c3caa3c90de352d17bdbc93519f31072d7078df109eb51cfd19035bba4e5c632340b0cf06171e7bd5fc982956562343c633ea3cd47084f3f44623765639d039d9a2a063ae6ef53e6a6b8278b6aaaaebc78620e94fac52f6db67f2ba1614b87c194d47fbac9ca0a73760a8257d1331cb78a5455bc409ee9928f9261cc23df8da9fc11b83971598fab47977383838a3cf06b56e8f841e8a95006e510283e8679943aec4119ae79e81e4b951403f421532c0a1f24449",
  "proof": "0x38a0b0cf79b0a0d2b039b9ab8cac26864da72efdd54689ebed93bd14f778b09a59f31b7dc8f6c2d1740c4e42477a8a06907c29216f49c986fdb2d6b8819fd7e304d802c88b762fad39c9a9c054086efcead9e4a5201c6386ea2658ca25c4e9c6",
  "paramsId": "0x8ad7ff23dde4221d95b9c5c981d3d8c73c93cf78fd8d12463a13a15c02b4b5a3",
  "params": "0x914e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf62914e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf6284b64607928e55fd0cde6ecaef9748acfe8fe82a8e8138ae2b63871b9094ff749c5487def7205ce487fc9fec96a7532c097c2ec2bc7302b6be0fb534a30dd657529d437a71f7e425d9ceef5b9e15f0b1d5fa8a0e324b57c6321ae5045584451e"
}
');
INSERT INTO public.keys VALUES ('finance', '0x652da26217b2ade73b441dacaf250d088298f5de4cc4dd1fc7c64f53f500c67a', 8, 'cy', '{
  "format": "ordered-multisig/key",
  "version": 1,
  "name": "cy",
  "keyId": "0x652da26217b2ade73b441dacaf250d088298f5de4cc4dd1fc7c64f53f500c67a",
  "controller": "0x0000000000000000000000000000000000000000",
  "publicKey": "0x8aa4675779f61733a90a3dc0394d21a3c94a17c7bc01a1c39fb2cf0941984218f9897cf17912996c0bdb70665c7127a80e752956b7a502a2f717f852a628fba14457d0c87108288741c83cb942550fe85fba9c340fd80823e75e6bd37c09293faaa45b1121f6e4ced36bfbf3442d433e35bead0360013bf05274c96f0719483a63a37f7dc87aacb5787ea6ef137ca2e718fe51f81054377d7a3fc2a5e5190aa71ca78e3f5b3ca663db3ea60915032da3e7cb615e0de372509cb66ff3a297237d",
  "proof": "0x4578bdc7013990cf2d7fe39982bd0fa2b3dc4ab252e93c259a31cbf1d66564dd625d527b2f5c5fcceaf2aa5fef46a8074fcd0bc74186f964888db0b85ec0f1a76d1b935e12ae5c7da0b89fcdc762ee9fb6d4e20851597c326fe62e95d101c6e5",
  "paramsId": "0x8ad7ff23dde4221d95b9c5c981d3d8c73c93cf78fd8d12463a13a15c02b4b5a3",
  "params": "0x914e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf62914e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf6284b64607928e55fd0cde6ecaef9748acfe8fe82a8e8138ae2b63871b9094ff749c5487def7205ce487fc9fec96a7532c097c2ec2bc7302b6be0fb534a30dd657529d437a71f7e425d9ceef5b9e15f0b1d5fa8a0e324b57c6321ae5045584451e"
}
');
INSERT INTO public.members VALUES ('finance', 'ann', 'db203fdb3c43d4121ef2f8cdba874ff1f3001009189e444a09448fe64a728323');
INSERT INTO public.members VALUES ('finance', 'bo', 'c199480b05748665eacd02c9ccea13a30624b93265fb2c12a6e5c0e83429a2b9');
INSERT INTO public.members VALUES ('finance', 'cy', '5dd970f57007f1b06f7a309983f23bb18460310d8a50015abd8264e482555fed');
INSERT INTO public.members VALUES ('finance', 'gone', NULL);
INSERT INTO public.routes VALUES ('finance', '0x047d28a17b9fea6f8eb0e1a575745f8d717a05f9f70a14f93f0cf5acb426337b', 9, 'payments', 'ann', '{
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
      "proof": "0x45af621d20f18d5171286c5b87430bbe269aa877d184786699386cbb624d08eb68b9946c17b41dc7ecccae9edaf697336d3c249a2c97da05d92c001d1dfe56bf3e027333d4113a69e738aa91447e8ec50e1f16d15b051154f492de15376a9d7f"
    },
    {
      "name": "bo",
      "keyId": "0x41cf9d74e3419dc53393ea398e464e83f60184983a99e9f23648f7d6e2b4f5ee",
      "controller": "0x0000000000000000000000000000000000000000",
      "publicKey": "0xa9801bae926b174158ae738c3caa3c90de352d17bdbc93519f31072d7078df109eb51cfd19035bba4e5c632340b0cf06171e7bd5fc982956562343c633ea3cd47084f3f44623765639d039d9a2a063ae6ef53e6a6b8278b6aaaaebc78620e94fac52f6db67f2ba1614b87c194d47fbac9ca0a73760a8257d1331cb78a5455bc409ee9928f9261cc23df8da9fc11b83971598fab47977383838a3cf06b56e8f841e8a95006e510283e8679943aec4119ae79e81e4b951403f421532c0a1f24449",
      "proof": "0x38a0b0cf79b0a0d2b039b9ab8cac26864da72efdd54689ebed93bd14f778b09a59f31b7dc8f6c2d1740c4e42477a8a06907c29216f49c986fdb2d6b8819fd7e304d802c88b762fad39c9a9c054086efcead9e4a5201c6386ea2658ca25c4e9c6"
    },
    {
      "name": "cy",
      "keyId": "0x652da26217b2ade73b441dacaf250d088298f5de4cc4dd1fc7c64f53f500c67a",
      "controller": "0x0000000000000000000000000000000000000000",
      "publicKey": "0x8aa4675779f61733a90a3dc0394d21a3c94a17c7bc01a1c39fb2cf0941984218f9897cf17912996c0bdb70665c7127a80e752956b7a502a2f717f852a628fba14457d0c87108288741c83cb942550fe85fba9c340fd80823e75e6bd37c09293faaa45b1121f6e4ced36bfbf3442d433e35bead0360013bf05274c96f0719483a63a37f7dc87aacb5787ea6ef137ca2e718fe51f81054377d7a3fc2a5e5190aa71ca78e3f5b3ca663db3ea60915032da3e7cb615e0de372509cb66ff3a297237d",
      "proof": "0x4578bdc7013990cf2d7fe39982bd0fa2b3dc4ab252e93c259a31cbf1d66564dd625d527b2f5c5fcceaf2aa5fef46a8074fcd0bc74186f964888db0b85ec0f1a76d1b935e12ae5c7da0b89fcdc762ee9fb6d4e20851597c326fe62e95d101c6e5"
    }
  ]
}
');
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.teams VALUES ('finance', 18);
INSERT INTO public.turns VALUES ('finance', 11, '0x41cf9d74e3419dc53393ea398e464e83f60184983a99e9f23648f7d6e2b4f5ee', 'bo');
ALTER TABLE ONLY public.approvals
    ADD CONSTRAINT approvals_pkey PRIMARY KEY (team, id);
ALTER TABLE ONLY public.approvals
    ADD CONSTRAINT approvals_team_seq_key UNIQUE (team, seq);
ALTER TABLE ONLY public.declines
    ADD CONSTRAINT declines_pkey PRIMARY KEY (team, approval, member);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (team, seq);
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
CREATE INDEX approvals_expiry ON public.approvals USING btree (is_open, expires_at);
CREATE INDEX approvals_open ON public.approvals USING btree (team, is_open, seq);
CREATE INDEX outbox_due ON public.outbox USING btree (due_at);
CREATE INDEX turns_key ON public.turns USING btree (team, key_id);
CREATE INDEX turns_member ON public.turns USING btree (team, member, approval);
ALTER TABLE ONLY public.approvals
    ADD CONSTRAINT approvals_team_route_id_fkey FOREIGN KEY (team, route_id) REFERENCES public.routes(team, id);
ALTER TABLE ONLY public.declines
    ADD CONSTRAINT declines_team_approval_fkey FOREIGN KEY (team, approval) REFERENCES public.approvals(team, seq);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_team_fkey FOREIGN KEY (team) REFERENCES public.teams(name);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT keys_team_fkey FOREIGN KEY (team) REFERENCES public.teams(name);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_team_fkey FOREIGN KEY (team) REFERENCES public.teams(name);
ALTER TABLE ONLY public.routes
    ADD CONSTRAINT routes_team_fkey FOREIGN KEY (team) REFERENCES public.teams(name);
ALTER TABLE ONLY public.turns
    ADD CONSTRAINT turns_team_approval_fkey FOREIGN KEY (team, approval) REFERENCES public.approvals(team, seq);
