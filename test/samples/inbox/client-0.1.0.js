// The inbox client of commit b00118d, bundled and minified. Never edit it.
var zt=/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]/gu,Jt=e=>`\\u{${e.codePointAt(0)?.toString(16)}}`;function q(e){return e.replace(zt,Jt)}
function de(e){return e.length>100?`${e.slice(0,100)}\u2026`:e}function Se(e){let t=n=>`\\u${n.charCodeAt(0).toString(16).padStart(4,"0")}`,r=n=>n===`
`?n:n.split("").map(t).join("");return`${JSON.stringify(e,null,2).replace(zt,r)}
`}function un(e){return q(e.replace(/["\\]/g,"\\$&")).replace(/(?<= ) |(?! )[\p{Zs}\u2800]/gu,Jt)}var dt=e=>`"${un(e)}"`;var y=class extends Error{name="OrderedMultisigError";code;constructor(t,r,n){super(q(r),n),this.code=t}};function a(e,t,r){if(!e)throw new y(t,r)}function R(e,t,r){
a(Object.prototype.isPrototypeOf.call(t.prototype,e),"INVALID_ARGUMENT",`Expected ${r}.`)}function S(e,t,r,n){a(Number.isInteger(e)&&e>=1&&e<=t,e>t?"LIMIT_EXCEE\
DED":"INVALID_ARGUMENT",`${r} holds 1 to ${t} ${n}, not ${e}.`)}function Yt(e,t){try{return t()}catch(r){if(r instanceof y&&r.code===e)return;throw r}}function Zt(e,t){
try{return t()}catch(r){throw r instanceof y?new y(r.code,`${e}: ${r.message}`):r}}import{bytesToHex as fn,hexToBytes as mn,isBytes as yn,numberToBytesBE as ln}from"@noble/curves/utils.js";function A(e){return`0x${fn(e)}`}function h(e,t,r){let n;return yn(e)?n=e:(a(typeof e=="string"&&/^0x[0-9a-f]*$/i.test(e)&&e.length%2===0,"INVALID_ENCODING",`${t}\
 must be bytes, or whole bytes of hex that start with 0x.`),n=mn(e.slice(2))),a(r===void 0||n.length===r,"INVALID_ENCODING",`${t} must be ${r} bytes long, not ${n.
length}.`),n}function _(e,t){return A(h(e,t,32))}function x(e){return ln(e,32)}function W(e,t){return Array.from({length:e.length/t},(r,n)=>e.subarray(n*t,(n+1)*
t))}import{bytesToNumberBE as Ln,concatBytes as ir}from"@noble/curves/utils.js";function m(e,t){let r=e.at(t);if(r===void 0)throw new RangeError(`No item at index ${t}.`);return r}function ce(e,t){return a(Array.isArray(e),"INVALID_ARGUMENT",
`Expected an array of ${t}.`),Object.freeze(Array.from(e))}import{bytesToNumberBE as hn,concatBytes as bn,numberToBytesBE as xn}from"@noble/curves/utils.js";var gn,we=()=>gn;import{mulAddUnsafe as ds,pippenger as cs}from"@noble/curves/abstract/curve.js";import{bls12_381 as Qt}from"@noble/curves/bls12-381.js";var ke=Qt.G1.Point,F=Qt.
G2.Point,ee=ke.fromAffine({x:0x114e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf62n,y:0x03a4961ed2e3098c3d56d61da1fda4a936cc003c2811f8910e254912aeb33523bd61becc6be4f211fe01bec10767bdc1n}),
j=F.fromAffine({x:{c0:0x076b26bc0f6ebfd03901e9ea66cd667ecf6b2c5089e4fe5fa51a00f16064577bfa1fa76ec6c0113791524caf218e8f45n,c1:0x156c436511b319f414aeeeeb72b72ebaf09eb45f0f6871b9a6dd56271f5c9df25c162dd7084f354d1547c32f19760c4en},
y:{c0:0x149c5d13fdc05e917203c325b9ab8cd84d31ea131a5458465f48155caee9b5d8c327074018a262237b143b495b11f16fn,c1:0x0e1599269550c88ca60c36ac58ea8b27aab150230dcbf642069587ee4423121df3dbf629b6e736dad55ce880788f4db2n}}).
precompute(4),H=F.fromAffine({x:{c0:0x02d6df8cfa2df095c5c41603a93365199db61cb2912087e93ea692af9e9b790ecd0c20e9915834234e3bb5fe88e10d5bn,c1:0x142685fff1041a3c02a908d707f1f4f229c1bc479d53fc35a1bb149ad7a53606c26064ae56ca2ef578b374c0c8fc7490n},
y:{c0:0x084104577b5d2b8f6321cf28a7a376e862a540727814e08e9cfbaece49e9798d0dd27e1065f4e92ad87f86964fab5f82n,c1:0x0e13cd4080c4ff73f6702c011bab3ea8492414e65e04880b3f9ff30c438ac98c1fbfc95ea4cdf92201e5b72d3cd0a003n}}).
precompute(4);function B(e,t){return t===0n?e.subtract(e):e.multiply(t)}function te(e,t){throw new y("INVALID_ENCODING",`${e} holds a point ${t}.`)}var tr="with a coordinate that is not below the field modulus";function In(e,t){return W(
e,64).map(r=>{let n=hn(r);return n>>384n!==0n&&te(t,"with stray padding"),n<ke.Fp.ORDER?n:te(t,tr)})}function er(e,t){try{let r=t();return r.assertValidity(),r}catch(r){
let n=String(r);return n.includes("subgroup")&&te(e,"outside the subgroup"),/flag|non-canonical|expected \d+ bytes/.test(n)&&te(e,"with stray flag bits"),te(e,n.
includes("range")?tr:"off the curve")}}function rr(e,t,r,n,o=()=>{}){let s=new WeakMap;function i(d){return a(d==="compressed"||d==="evm","INVALID_ARGUMENT",'An\
 encoding is "compressed" or "evm".'),t*(d==="evm"?128:48)}function c(d,u){return u==="evm"?bn(...r(d.toAffine()).map(f=>xn(f,64))):s.get(d)??(d.is0()?e.ZERO:d).
toBytes(!0)}function p(d,u,f){if(u==="compressed"){let I=o(d);return I&&s.set(I,Uint8Array.from(d)),I??er(f,()=>e.fromBytes(d))}let l=In(d,f);return er(f,()=>e.
fromAffine(n(l)))}return{size:i,encode(d,u){let f=i(u),l=new Uint8Array(f*d.length);return d.forEach((I,T)=>l.set(c(I,u),T*f)),l},decode(d,u,f,l){let I=h(d,l,u*
i(f));return W(I,i(f)).map(T=>p(T,f,l))}}}var v=rr(ke,1,({x:e,y:t})=>[e,t],e=>({x:m(e,0),y:m(e,1)})),w=rr(F,2,({x:e,y:t})=>[e.c0,e.c1,t.c0,t.c1],e=>({x:{c0:m(e,
0),c1:m(e,1)},y:{c0:m(e,2),c1:m(e,3)}}),e=>we()?.decompress(e));function Ne(e,t,r,n,o){let s=h(e,r),i=s.length/w.size(t);a(Number.isInteger(i)&&i>=n&&i<=o,"INVA\
LID_ENCODING",`${r} must be ${n===o?n:`${n} to ${o}`} points of ${w.size(t)} bytes, not ${s.length} bytes.`);let c=w.decode(s,i,t,r);return c.some(p=>p.is0())&&
te(r,"at infinity"),c}var O=class{constructor(){}toHex(t){return A(this.toBytes(t))}toJSON(){return this.toHex()}};import{mapHashToField as Sn}from"@noble/curves/abstract/modular.js";import{bytesToNumberBE as wn,concatBytes as kn,randomBytes as Nn}from"@noble/curves/utils.js";
import{hkdf as Rn}from"@noble/hashes/hkdf.js";import{sha256 as On}from"@noble/hashes/sha2.js";import{keccak_256 as vn}from"@noble/hashes/sha3.js";import{utf8ToBytes as Kn}from"@noble/hashes/utils.js";import{bls12_381 as An}from"@noble/curves/bls12-381.js";import{bytesToNumberBE as En,concatBytes as Pn}from"@noble/curves/utils.js";var C=An.fields.Fr;function Tn(e){return typeof e=="bigint"&&e>=0n&&e<C.ORDER}function Re(e){return A(Pn(...e.map(x)))}function nr(e){let t=W(h(e,"A proof",96),
32).map(r=>En(r));return a(t.every(Tn),"INVALID_ENCODING","A proof holds a scalar that is not below the group order."),t}var ct=e=>h(e,"A hash input");function K(...e){let t=vn.create();for(let r of e)t.update(ct(r));return A(t.digest())}function E(e){return K(Kn(`ordered-multisig\
/v1/${e}`))}function Oe(...e){return 1n+BigInt(K(...e))%(C.ORDER-1n)}function pt(e,t,r,n){let o=Rn(On,t,ct(E(e)),ct(K(...r)),48*n),s=W(o,48).map(i=>wn(Sn(i,C.ORDER)));
return o.fill(0),s}function ve(e,t,r,n){let o=kn(Nn(32),t),s=pt(e,o,r,n);return o.fill(0),s}import{bls12_381 as ft}from"@noble/curves/bls12-381.js";var{Fp12:ut}=ft.fields,or=new WeakMap;function Dn(e){let t=or.get(e)??ft.utils.calcPairingPrecomputes(e);
return or.set(e,t),t}function sr(e){let t=e.filter(([r,n])=>!r.is0()&&!n.is0()).map(([r,n])=>{let{x:o,y:s}=r.toAffine();return[Dn(n),o,s]});return ut.eql(ut.finalExponentiate(
ft.millerLoopBatch(t)),ut.ONE)}function mt(e){return e===void 0?new Uint8Array:x(e)}function yt(e,t){return e.length%v.size(t)!==32?{points:e}:{points:e.subarray(0,-32),signers:Ln(e.subarray(
-32))}}var $=class e extends O{A;B;C;signers;constructor(t,r,n,o){super(),this.A=t,this.B=r,this.C=n,this.signers=o,Object.freeze(this)}static fromBytes(t,r="co\
mpressed"){let{points:n,signers:o}=yt(h(t,"A signature"),r),s=v.decode(n,3,r,"A signature");return new e(m(s,0),m(s,1),m(s,2),o)}toBytes(t="compressed"){return ir(
v.encode([this.A,this.B,this.C],t),mt(this.signers))}naming(t){return new e(this.A,this.B,this.C,t)}};function pe([e,t],r={H:j,D:H}){return B(r.H,t).subtract(B(
r.D,e))}function Ke(e,t,r={H:j,D:H}){R(e,$,"a Signature");let{A:n,B:o,C:s,signers:i}=e;return i!==void 0||n.is0()?!1:sr([[n,t],[o,r.D],[s.negate(),r.H]])}function lt(e,t){
let r=n=>e.reduce((o,s,i)=>C.add(o,C.mul(m(t,i),s[n])),C.ZERO);return[r(0),r(1)]}function ue(e){return Array.from({length:e.length/2},(t,r)=>[m(e,2*r),m(e,2*r+1)])}
function gt(e){return ir(...e.flat().map(x))}function ht(e,t,r){let{A:n,B:o,C:s}=e,i=m(ve("nonce/sign",gt(t),[e.toBytes("evm"),...r.map(x)],1),0),[c,p]=lt(t,r);
return new $(B(n,i),B(o.add(B(n,c)),i),B(s.add(B(n,p)),i))}import{mulAddUnsafe as _n}from"@noble/curves/abstract/curve.js";import{psiFrobenius as Cn}from"@noble/curves/abstract/tower.js";import{bls12_381 as dr}from"@noble/curves/bls12-381.js";var{Fp:Fn,Fp2:bt}=dr.fields,re=dr.params.ateLoopSize,ar;function xt(e){return ar??=Cn(Fn,bt,bt.inv(bt.NONRESIDUE)),ar.G2psi(F,e).negate()}function $n(e){let t=xt(
e),r=xt(t);return[e,t,r,xt(r)]}function Bn(e){return[e%re,e/re%re,e/re**2n%re,e/re**3n]}function De(e,t){return _n(F,e.flatMap($n),t.flatMap(Bn))}var _e={K1:F.ZERO,K2:F.ZERO},Le=class e extends O{K1;K2;constructor({K1:t,K2:r}){super(),a(!t.is0()&&!r.is0(),"CANCELLING_KEYS","These keys cancel each other ou\
t, so their signature would prove nothing."),this.K1=t,this.K2=r,Object.freeze(this)}static fromBytes(t,r="compressed"){let n=Ne(t,r,"An aggregate key",2,2);return new e(
{K1:m(n,0),K2:m(n,1)})}toBytes(t="compressed"){return w.encode([this.K1,this.K2],t)}};function cr({K1:e,K2:t},r,n){return{K1:e.add(m(r.V,0)),K2:t.add(m(r.V,1).multiplyUnsafe(
BigInt(n)))}}function It(e,t,r,n){return Ke(n,e.U.add(De([t.K1],[r])).add(t.K2))}function pr(e,t,r,n){return n===void 0?ht(e.start,t,[r,1n]):(a(It(e,n.aggregateKey,
r,n.signature),"INVALID_SIGNATURE","The signature so far is not valid for this message and the earlier signers, so nothing was signed."),ht(n.signature,t,[r,BigInt(
n.position)]))}import{concatBytes as Gn,randomBytes as jn}from"@noble/curves/utils.js";import{concatBytes as Un}from"@noble/curves/utils.js";var U=class e extends O{id;start;U;constructor(t,r,n){super(),this.start=new $(ee,t,r),this.U=n,a(!t.is0()&&!r.is0()&&!n.is0(),"INVALID_PARAMS","The parameters \
hold a point at infinity.");let o=t.equals(ee)&&r.equals(ee)&&n.equals(j.subtract(H));a(o||Ke(this.start,n),"INVALID_PARAMS","The parameters are ill formed: U d\
oes not match X1 and X2."),this.id=K(E("params"),this.toBytes("evm")),Object.freeze(this)}static fromBytes(t,r="compressed"){let n="A set of parameters",o=2*v.size(
r),s=h(t,n,o+w.size(r)),i=v.decode(s.subarray(0,o),2,r,n),c=w.decode(s.subarray(o),1,r,n);return new e(m(i,0),m(i,1),m(c,0))}toBytes(t="compressed"){return Un(v.
encode([this.start.B,this.start.C],t),w.encode([this.U],t))}};var Ce=new U(ee,ee,j.subtract(H));function At(e){R(e,U,"parameters: standardParams, or from setup() or Params.fromBytes()")}function Fe(e,t){At(t),a(e==="approv\
al"||t.id!==Ce.id,"WRONG_PARAMS",`The standard parameters are for approvals only: under them, ${e} signatures could be forged. Use a ceremony or setup().`)}function ur(e,t){return Oe(E("possession"),e,w.encode([t],"evm"))}function fr(e,t){return Array.from({length:t},(r,n)=>C.pow(e,BigInt(n+1)))}function mr(e,t){let r=m(
ue(ve("nonce/possession",gt(t),[e],2)),0),n=ur(e,pe(r));return[n,...lt([r,...t],[1n,...fr(n,t.length)])]}function yr(e,t,[r,n,o]){let s=[n,...fr(r,t.length)].map(
d=>C.neg(d)),[i,c]=[[j,H,...t],[o,...s]],p=we()?.combine(i,c)??De(i,c);return ur(e,p)===r}import{getAddress as Mn}from"ethers/address";var lr="0x0000000000000000000000000000000000000000";function $e(e,t){a(typeof e=="string"&&/^0x[0-9a-f]{40}$/i.test(e),"INVALID_ARGUMENT",`${t} must be an addre\
ss: 0x and 40 hex digits.`);try{return Mn(`0x${e.slice(2)}`)}catch{throw new y("INVALID_ARGUMENT",`${t} fails its checksum, so it may be mistyped.`)}}var hr=32,gr=100,Et=["sas","oms","approval"],X=class e extends O{length;V;constructor(t){super(),this.V=Object.freeze([...t]),this.length=t.length,Object.freeze(
this)}static fromBytes(t,r="compressed"){return new e(Ne(t,r,"A public key",1,hr))}toBytes(t="compressed"){return w.encode(this.V,t)}};function Pt(e,t){let{params:r,
purpose:n}=e;Fe(n,r),S(t,hr,"A key","points"),a(n==="sas"||t===2,"INVALID_ARGUMENT",`An ${n} key holds 2 points, not ${t}.`);let o=$e(e.controller,"The controll\
er, which may revoke the key,");return a(n==="approval"||o===lr,"INVALID_ARGUMENT","Only an approval key has a controller."),{params:r,purpose:n,controller:o}}function Tt({
params:e,purpose:t,controller:r},n){return K(E(`key/${t}`),e.id,x(BigInt(r)),n.toBytes("evm"))}function St(e){return a(e===void 0||typeof e=="string"&&e.length>=
1&&e.length<=gr,"INVALID_ARGUMENT",`A key's name is text of 1 to ${gr} characters.`),e}var D=class e{#e=!0;id;name;params;purpose;controller;publicKey;proof;constructor(t,r,n,o){
let s=nr(n);this.id=Tt(t,r),this.name=St(o),a(yr(this.id,r.V,s),"INVALID_PROOF",`The proof of possession of ${ne(this)} does not hold for this key, controller, \
purpose and parameters.`),this.params=t.params,this.purpose=t.purpose,this.controller=t.controller,this.publicKey=r,this.proof=Re(s),Object.freeze(this)}static certify(t,r,n,o){
return R(r,X,"a PublicKey, from PublicKey.fromBytes()"),new e(Pt(t,r.length),r,n,o)}static is(t){return typeof t=="object"&&t!==null&&#e in t&&t.#e}};function ne(e){
return e.name===void 0?`key ${e.id.slice(0,10)}`:/^[\p{L}\p{N}_-]+( [\p{L}\p{N}_-]+){0,3}$/u.test(e.name)?e.name:dt(e.name)}var Be=class{#e=new WeakMap;keep(t,r){this.#e.set(t,r)}open(t){let r=this.#e.get(t);return a(r,"INVALID_ARGUMENT","Expected a secret key of this scheme that has\
 not been destroyed."),r}drop(t){this.#e.get(t)?.seed.fill(0),this.#e.delete(t)}};var fe=new Be,me=class e{keyId;params;purpose;controller;publicKey;constructor(t,r){this.params=t.params,this.purpose=t.purpose,this.controller=t.controller,this.
publicKey=new X(r.pairs.map(n=>pe(n))),this.keyId=Tt(t,this.publicKey),fe.keep(this,r),Object.freeze(this)}static derive(t,r,n=jn(32)){let o=Pt(t,r),s=[E(`key/${o.
purpose}`),o.params.id,x(BigInt(o.controller)),x(r)],i=ue(pt("secret",n,s,2*r));return new e(o,{seed:Uint8Array.from(n),pairs:i})}static fromBytes(t,r,n){At(t);
let o=h(n,"A secret key",86),[s=0,i=0]=o;return a(Et[s]===r,"WRONG_PURPOSE",`This is not an ${r} key.`),a(A(o.subarray(2,34))===t.id,"WRONG_PARAMS","The secret \
key was made for other parameters."),e.derive({params:t,purpose:r,controller:A(o.subarray(34,54))},i,o.subarray(54))}toBytes(){return Gn(Uint8Array.of(Et.indexOf(
this.purpose),this.publicKey.length),h(this.params.id,"An id"),h(this.controller,"An address"),fe.open(this).seed)}certify(t){let r=mr(this.keyId,fe.open(this).
pairs);return D.certify(this,this.publicKey,Re(r),t)}destroy(){fe.drop(this)}};function br(e,t){return Object.freeze({secretKey:e,certifiedKey:e.certify(t)})}function xr(e,t){
let r=fe.open(t);return a(t.purpose===e,"WRONG_PURPOSE",`This is an ${t.purpose} key, and cannot serve as an ${e} key.`),r}import{utf8ToBytes as to}from"@noble/hashes/utils.js";import{TypedDataEncoder as Nr}from"ethers/hash";var V=64,Ir=1024,Hn=2**20,Ar=128,Vn=/^[^(),]+$/,Er=/^[^(),[\]]+$/,qn=/^[^(),[\] ]+(\[([1-9]\d*)?\])*$/,Pr=/^(address|bool|string|bytes|bytes([1-9]\d?)|u?int([1-9]\d{0,2})?)$/;
function g(e,t){throw new y("INVALID_TYPED_DATA",`In the typed data, ${de(e)} ${t}.`)}function b(e){return typeof e=="object"&&e!==null&&!Array.isArray(e)}function z(e,t){
return b(e)?e:g(t,"must be an object")}function ye(e,t,r,n){let o=new Set(t),s=Object.keys(e).find(i=>!o.has(i));s!==void 0&&g(r?`${r}.${s}`:s,n)}function Tr(e){if(!e.endsWith("]"))return;let t=e.lastIndexOf(
"["),r=e.slice(t+1,-1);return{element:e.slice(0,t),length:r===""?void 0:Number(r)}}var Sr=e=>e.replace(/\[.*/s,"");function Wn(e){let t=Pr.exec(e);if(!t)return!1;
let[,,r="1",n="256"]=t;return Number(r)<=32&&Number(n)<=256&&Number(n)%8===0}function wt(e,t,r){return(typeof e!="string"||e===""||e.length>Ar||!e.isWellFormed())&&
g(r,`must be a name of 1 to ${Ar} characters`),t.test(e)||g(r,"has a comma or a bracket, which would make the type string ambiguous"),e==="__proto__"&&g(r,"cann\
ot be __proto__"),e}function Xn(e,t){let r=z(e,t);ye(r,["name","type"],t,"is not part of EIP-712");let{type:n}=r;return(typeof n!="string"||n.length>256||!qn.test(
n))&&g(`${t}.type`,"is not a type"),Object.freeze({name:wt(r.name,Vn,`${t}.name`),type:n.replace(/^(u?int)(?=\[|$)/,"$1256")})}function kt(e,t){let r=`types.${t}`;
(Pr.test(wt(t,Er,r))||/^(u?int|bytes)\d+$/.test(t))&&g(r,"has the name of a built-in type"),Array.isArray(e)||g(r,"must be an array of fields");let n=e.map((s,i)=>Xn(
s,`${r}[${i}]`)),o=new Set;for(let s of n)o.size===o.add(s.name).size&&g(`${r}.${s.name}`,"is declared twice");return Object.freeze(n)}function zn(e){let t=new Set(
[...e.values()].flat().map(o=>Sr(o.type))),[r,...n]=[...e.keys()].filter(o=>!t.has(o));return(r===void 0||n.length>0)&&g("primaryType","is missing, and the type\
s do not imply one"),r}function wr(e,t){let r=Object.keys(e).filter(d=>d!=="EIP712Domain");(t==="EIP712Domain"||t===void 0&&r.length===0)&&g("the domain","is al\
l that there is to sign, so it approves nothing");let n=new Map(r.map(d=>[d,kt(e[d],d)])),o=t===void 0?zn(n):wt(t,Er,"primaryType");n.has(o)||g("primaryType",`i\
s ${o}, which the types do not define`);let s=new Map,[i,c]=[0,0],p=(d,u)=>{u.includes(d)&&g(`types.${d}`,"contains itself"),a(++i<=Ir&&u.length<V,"LIMIT_EXCEED\
ED",`The types of the typed data nest more than ${V} deep, or in more than ${Ir} ways.`);let f=n.get(d)??g(`types.${u.at(-1)}`,`uses the unknown type ${d}`);for(let l of f)
c+=(l.name.length+l.type.length+2)*(u.length+1);a(c<=Hn,"LIMIT_EXCEEDED","The types of the typed data are too large: over 1 MiB when written out."),s.set(d,f);for(let l of new Set(
f.map(I=>Sr(I.type))))Wn(l)||p(l,[...u,d])};return p(o,[]),{types:Object.freeze(Object.fromEntries(s)),primaryType:o}}var kr=1e4,Jn=2**20;function Yn(e,t){if(typeof e=="bigint")return e;if(typeof e=="number")return Number.isSafeInteger(e)||g(t,"is not a whole number below 2^53:\
 write it as a string"),BigInt(e);let r=typeof e=="string"?/^(-?)(\d{1,100}|0x[0-9a-f]{1,100})$/i.exec(e):null;return r?.[2]||g(t,"must be a whole number, in de\
cimal or hex"),r[1]?-BigInt(r[2]):BigInt(r[2])}function Zn(e,t,r){let n=Yn(e,r),o=Number(t.replace(/\D+/,""));return(t.startsWith("u")?BigInt.asUintN(o,n):BigInt.
asIntN(o,n))!==n&&g(r,`does not fit ${t}`),n.toString()}function Qn(e,t,r){if(t==="bool")return typeof e=="boolean"?e:g(r,"must be true or false");if(t==="strin\
g")return typeof e=="string"&&e.isWellFormed()?e:g(r,"must be well-formed text");if(t.includes("int"))return Zn(e,t,r);let n=`In the typed data, ${r}`;try{return t===
"address"?$e(e,n):A(h(e,n,t==="bytes"?void 0:Number(t.slice(5))))}catch(o){throw new y("INVALID_TYPED_DATA",o.message)}}function Ue(e,t,r,n){let[o,s]=[0,0];function i(p,d,u,f){
s+=u.length,a(f<=V,"LIMIT_EXCEEDED",`The typed data is more than ${V} levels deep.`),a(++o<=kr&&s<=Jn,"LIMIT_EXCEEDED",`The typed data is too long to review: ov\
er ${kr} values, or over 1 MiB of labels.`);let l=Tr(d);if(l)return Array.isArray(p)||g(u,"must be an array"),l.length!==void 0&&p.length!==l.length&&g(u,`must \
hold ${l.length} items, not ${p.length}`),Object.freeze(Array.from(p,(T,at)=>i(T,l.element,`${u}[${at}]`,f+1)));let I=Object.hasOwn(r,d)?r[d]:void 0;return I?c(
p,I,u,f+1):Qn(p,d,u)}function c(p,d,u,f){let l=z(p,u);ye(l,d.map(T=>T.name),u,"is not covered by the types, so it would not be signed");let I=d.map(({name:T,type:at})=>(Object.
hasOwn(l,T)||g(`${u}.${T}`,"is missing"),[T,i(l[T],at,`${u}.${T}`,f)]));return Object.freeze(Object.fromEntries(I))}return c(e,t,n,1)}var Me=[{name:"name",type:"string"},{name:"version",type:"string"},{name:"chainId",type:"uint256"},{name:"verifyingContract",type:"address"},{name:"salt",type:"\
bytes32"}];function eo(e,t){let r=Object.entries(z(e,"domain")).filter(([,i])=>i!=null),n=Object.fromEntries(r);if(t===void 0)return Ue(n,Me.filter(({name:i})=>i in
n),{},"domain");let o=kt(t,"EIP712Domain"),s=Me.filter(({name:i})=>o.some(c=>c.name===i));return JSON.stringify(o)!==JSON.stringify(s)&&g("types.EIP712Domain","\
must list only EIP-712's domain fields, with their types and in their order"),Ue(n,o,{},"domain")}function Ge(e){let t=z(e,"the top level");ye(t,["domain","type\
s","primaryType","message"],"","is not one of domain, types, primaryType and message");let r=z(t.types,"types"),n=eo(t.domain,r.EIP712Domain),{types:o,primaryType:s}=wr(
r,t.primaryType),i=Ue(t.message,o[s]??[],o,"message");return Object.freeze({domain:n,types:o,primaryType:s,message:i})}function Rr(e){return Nr.from(e)}function Nt({
domain:e,types:t,message:r}){return Nr.hash(e,t,r)}var le="TypedDataSign",Or=65535;function ro({primaryType:e,types:t,message:r}){let n=e===le?t[le]?.[0]:void 0;if(!(n?.name!=="contents"||!Object.hasOwn(t,n.type)))
return{type:n.type,message:r.contents}}function no({primaryType:e,types:t,message:r}){let[n,...o]=e===le&&t[le]||[];if(!(n?.name!=="contents"||JSON.stringify(o)!==
JSON.stringify(Me)))return r}function oo(e){/[ ,()\0]/.test(e)&&g(`types.${e}`,"has a space or a zero byte in its name, which an ERC-7739 account refuses")}function so({
types:e},t){oo(t);let r=Rr(e).encodeType(le),n=to(r.slice(r.indexOf(")")+1)+t);return a(n.length<=Or,"LIMIT_EXCEEDED",`The types take ${n.length} bytes to descr\
ibe, and an ERC-7739 signature holds ${Or}.`),n}function Rt(e){if(!e||!no(e))return;let t=ro(e)??g("message.contents","must be a struct for ERC-7739");so(e,t.type)}var J=256;function io(e){let t=new Set;return e.findIndex(({publicKey:r})=>t.size===t.add(r.toHex("evm")).size)}function ao(e,t,r){Fe(t,e);let n=ce(r,"certified\
 keys");return S(n.length,J,t==="approval"?"A route":"A list","keys"),n.forEach((o,s)=>{a(D.is(o),"UNCERTIFIED_KEY",`Key ${s+1} is not a certified key.`);let i=`\
Key ${s+1} (${ne(o)})`;a(o.purpose===t,"WRONG_PURPOSE",`${i} is an ${o.purpose} key, not an ${t} key.`),a(o.params.id===e.id,"WRONG_PARAMS",`${i} was made for o\
ther parameters.`)}),n}function vr(e,t,r){let n=ao(e,t,r),o=io(n);return a(o<0,"REPEATED_KEY",`Key ${o+1} repeats an earlier key. A key may appear only once.`),
n}var je=e=>1n<<BigInt(e),He=(e,t)=>(e&je(t))!==0n,Ve=e=>je(e)-1n,oe=e=>e.toString(2).replaceAll("0","").length;function ge(e,t){return Object.freeze(e.keys.filter(
(r,n)=>He(t,n)))}function Ot(e,t){let r=0n;for(let[n,{quorum:o,keys:s}]of e.steps.entries()){let i=Ve(s.length)<<r,c=o-oe(t&i);if(r+=BigInt(s.length),c<0)return"\
impossible";if(c>0)return t>>r===0n?{step:n+1,needed:c,eligible:i&~t}:"impossible"}return t>>r===0n?"complete":"impossible"}function qe(e,{signers:t},r=e.keys.length){
return e.isPlain?t===void 0?Ve(r):void 0:t}function Kr(e,t){let r=qe(e,t);return r!==void 0&&(e.isPlain||Ot(e,r)==="complete")?r:void 0}var co=32,Dr=(e,t)=>({K1:e.K1.add(t.K1),K2:e.K2.add(t.K2)}),po=(e,t)=>({K1:e.K1.subtract(t.K1),K2:e.K2.subtract(t.K2)}),We=class{#e;shares;#t=[_e];#r=new Map;constructor(t,r){
this.#e=t,this.shares=r.flatMap(({keys:n},o)=>n.map(s=>cr(_e,s.publicKey,o+1)));for(let n of this.shares)this.#t.push(Dr(m(this.#t,-1),n))}of(t){let r=this.#r.get(
t)??this.#n(t);return this.#r.delete(t),this.#r.set(t,r),this.#r.size>co&&this.#r.delete(this.#r.keys().next().value),r}find(t){return t===void 0?void 0:Yt("CAN\
CELLING_KEYS",()=>this.of(t))}#n(t){let r=this.shares.slice(0,t.toString(2).length),n=2*oe(t)<=r.length?r.filter((o,s)=>He(t,s)).reduce(Dr,_e):r.filter((o,s)=>!He(
t,s)).reduce(po,m(this.#t,r.length));return{aggregateKey:new Le(n),base:this.#e.U.add(n.K2)}}};function uo(e){let t=ce(e,"certified keys or steps");S(t.length,J,"A route","keys");let r=t.map((n,o)=>{let s=typeof n=="object"&&n!==null&&"keys"in n,{quorum:i,
keys:c}=s?n:{quorum:1,keys:[n]},p=ce(c,"certified keys");return S(p.length,J,`Step ${o+1}`,"keys"),a(Number.isInteger(i)&&i>=1&&i<=p.length,"INVALID_ARGUMENT",`\
The quorum of step ${o+1} must be from 1 to ${p.length}, its number of keys.`),Object.freeze({quorum:i,keys:p})});return Object.freeze(r)}function fo(){throw new y(
"INVALID_ARGUMENT","A route with quorums has no one aggregate key: it depends on who signs. Use verifySignature().")}var Y=class e{#e;id;params;steps;keys;constructor(t,r){
this.params=t,this.steps=uo(r),this.keys=vr(t,"approval",this.steps.flatMap(o=>o.keys));let n=o=>o.map(s=>s.id);this.id=this.isPlain?K(E("route"),...n(this.keys)):
K(E("quorum-route"),...this.steps.flatMap(({quorum:o,keys:s})=>[x(o),x(s.length),...n(s)])),this.#e=new We(t,this.steps),Object.defineProperty(this,"aggregateKe\
y",this.isPlain?{value:this.#e.of(Ve(this.keys.length)).aggregateKey,enumerable:!0}:{get:fo}),Object.freeze(this)}static create(t,r){return new e(t,r)}get isPlain(){
return this.steps.length===this.keys.length}get sums(){return this.#e}};function vt(e,t){return Y.create(e,t)}function se(e){R(e,Y,"a route, from createRoute()")}
function Kt(e,t){return e.filter(r=>!t.some(({id:n})=>n===r.id))}function Dt(e,t){return Oe(E("message"),e,t)}var Lt=6;function he(e){let t=e.slice(0,Lt).map(ne);return e.length>Lt&&t.push(`${e.length-Lt} more`),[t.slice(0,-1).join(", "),t.at(-1)].filter(Boolean).join("\
 and ")}function _t({route:e,eligible:t,needed:r,step:n=0}){let{quorum:o}=m(e.steps,n-1);if(e.isPlain)return`${he(t)} (${n} of ${e.steps.length}) signs next`;let s=`${r===
1?"one":r}${r<o?" more":""} of `;return`${r<t.length?s:""}${he(t)} ${r===1?"signs":"sign"} step ${n}`}function mo(e,t){let{route:r,signers:n,next:o,step:s=0}=e;
if(!o)return r.isPlain?"Everyone on the route has already signed.":"Every step already has its quorum.";let i=r.keys.find(({id:d})=>d===t);if(!i)return`This key\
 is not on the route: ${_t(e)}.`;let c=1+r.steps.findIndex(({keys:d})=>d.includes(i)),p=r.isPlain?`is ${c}`:`is in step ${c}${c<s?", which has its quorum":""}`;
return`It is not this key's turn: ${_t(e)}, and ${ne(i)} ${n.includes(i)?"has already signed":p}.`}var Ct=class extends y{name="WrongTurnError";next;eligible;constructor(t,r){
super("WRONG_TURN",mo(t,r)),this.next=t.next,this.eligible=t.eligible}};function Lr(e,t,r){if(a(t.id===e.route.params.id,"WRONG_PARAMS","This key was made for o\
ther parameters than the route."),!e.eligible.some(({id:n})=>n===r))throw new Ct(e,r)}var M=class e{route;typedData;digest;signature;signers;step;eligible;needed;next;constructor(t,r,{signed:n,signature:o}){se(t),a(Number.isInteger(n)&&n>=0&&n<=t.
keys.length,"INVALID_ARGUMENT",`The count of signatures must be from 0 to ${t.keys.length}, the length of the route.`),a(n===0?o===void 0:o instanceof $,"INVALI\
D_ARGUMENT","An approval has a signature once someone has signed, and not before.");let s=o?qe(t,o,n):0n;a(s!==void 0&&oe(s)===n,"INVALID_ARGUMENT",t.isPlain?"T\
he signature names its signers, so it is for a route with quorums.":`The signature must name its ${n} signers, as this route has quorums.`);let i=Ot(t,s);a(i!==
"impossible","INVALID_SIGNATURE","These signers cannot have signed in order: each step needs exactly its quorum before the next starts.");let{step:c,needed:p=0,
eligible:d=0n}=i==="complete"?{}:i,u=typeof r=="string"||ArrayBuffer.isView(r);this.route=t,this.typedData=u?void 0:Ge(r),this.digest=this.typedData?Nt(this.typedData):
_(r,"A digest"),this.signature=o,this.signers=ge(t,s),this.step=c,this.eligible=ge(t,d),this.needed=p,this.next=this.eligible[0],Object.freeze(this)}get signerSet(){
return(this.signature&&qe(this.route,this.signature,this.signers.length))??0n}static create(t,r,n){return new e(t,r,n)}};function ie(e){R(e,M,"an approval, from\
 requestApproval()")}function Xe(e){return ie(e),e.typedData??e.digest}function yo(e,t){let r=M.create(e,t,{signed:0});return Rt(r.typedData),r}function be(e,t,r){
return M.create(e,t,{...r})}function Ft(e,t){let r=Xe(e),{route:n,signerSet:o,signature:s,typedData:i,step:c=0}=e,{pairs:p}=xr("approval",t);Lr(e,t.params,t.keyId),
Rt(i);let d=Dt(n.id,i?Nt(i):e.digest),u=s&&{position:c,aggregateKey:n.sums.of(o).aggregateKey,signature:s.naming(void 0)},f=o|je(n.keys.findIndex(({id:l})=>l===
t.keyId));return M.create(n,r,{signed:oe(f),signature:pr(n.params,p,d,u).naming(n.isPlain?void 0:f)})}function lo(e,t,r,n){let o=e.sums.find(t),s=Dt(e.id,r);return o!==
void 0&&It(e.params,o.aggregateKey,s,n.naming(void 0))}function _r(e,t){if(se(e),ie(t),t.route.id!==e.id)return"other-route";let{digest:r,signerSet:n,signature:o,
next:s}=t;return o&&!lo(e,n,r,o)?"invalid":s?"pending":"approved"}import{utf8ToBytes as Fo}from"@noble/hashes/utils.js";import{concatBytes as go}from"@noble/curves/utils.js";var ho=512,xe=class e extends O{A;B;C;hints;signers;constructor(t){super(),this.A=Object.freeze([...t.A]),this.B=t.B,this.C=t.C,this.hints=t.hints,this.signers=
t.signers,Object.freeze(this)}static fromBytes(t,r,n){S(r,ho,"A batch","approvals");let o="A folded signature",{points:s,signers:i}=yt(h(t,o),n),c=s.length===(r+
4)*v.size(n),p=v.decode(s,r+(c?4:2),n,o),d=c?[m(p,-2),m(p,-1)]:void 0,[u,f]=[m(p,r),m(p,r+1)];return new e({A:p.slice(0,r),B:u,C:f,hints:d,signers:i})}toBytes(t="\
compressed"){let r=v.encode([...this.A,this.B,this.C,...this.hints??[]],t);return go(r,mt(this.signers))}};var Z=class e{route;requests;digests;signers;folded;constructor(t,r,n){let o=Kr(t,n);a(o!==void 0,"INVALID_SIGNATURE","The batch's signers are not those of a fi\
nished approval."),this.route=t,this.signers=ge(t,o),this.requests=Object.freeze(r.map(s=>be(t,s,{signed:0}))),this.digests=Object.freeze(this.requests.map(s=>s.
digest)),this.folded=n,Object.freeze(this)}static create(t,r,n){return new e(t,r,n)}};import{isBytes as bo}from"@noble/curves/utils.js";var xo=4*1024*1024;function $t(e){a(e<=xo,"LIMIT_EXCEEDED","The file is larger than the limit of 4 MiB.")}function Io([e,t,r,n]){return a(!(e===0&&t===0||r===0&&
n===0),"INVALID_FILE","The file is binary or UTF-32. Save it as UTF-8 text."),e===255&&t===254||t===0?"utf-16le":e===254&&t===255||e===0?"utf-16be":"utf-8"}function Cr(e){
if(a(typeof e=="string"||bo(e),"INVALID_ARGUMENT","Expected a file's bytes or text."),$t(e.length),typeof e=="string")return e.replace(/^\ufeff/,"");let t=Io(e);
try{return new TextDecoder(t,{fatal:!0}).decode(e)}catch{let r=new TextDecoder(t).decode(e),n=r.slice(0,r.indexOf("\uFFFD")).split(`
`).length;throw new y("INVALID_FILE",`Line ${n} is not valid ${t.toUpperCase()}. The file may be in a legacy code page such as Windows-1252: save it as UTF-8.`)}}var Ao=/[ \t\r\n]*/y,Eo=/(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|true|false|null)(?![\w.])/y,Po=/\\(["\\/bfnrt]|u[0-9a-fA-F]{4})/y,To=[[/^$/,"it ends too early, \
so it may have been cut off"],[/^(\/[/*]|#)/,"JSON has no comments"],[/^(```|~~~)/,"remove the Markdown fence"],[/^[+-]?(NaN|Infinity|undefined)\b/,"JSON has no\
 NaN, Infinity or undefined"],[/^(True|False|None)\b/,"write true, false and null as JSON does, not as Python does"],[/^['`‘’“”„]/,"text goes in strai\
ght double quotes"],[/^-?(0x|\d+n\b)/i,"write a hex or bigint number as a string"],[/^[\p{Z}\p{Cf}]/u,"there is an invisible character, such as a no-break space"]];
function Bt(e,t,r){return e.lastIndex=r,e.test(t)?e.lastIndex:void 0}function So(e,t){let r=t+1;for(;e[r]!=='"';){let n=e[r];if(n===void 0||n<" ")return{at:r,cause:"\
a string is not closed, or holds a raw line break or tab"};let o=n==="\\"?Bt(Po,e,r):r+1;if(o===void 0)return{at:r,cause:"a backslash in a string must be double\
d"};r=o}return r+1}var wo={value:"expected a value, such as text in double quotes or a plain number",key:"expected a key in double quotes",colon:"expected a col\
on",comma:"expected a comma or a closing bracket"};function ko(e){let t=[],r="value",[n,o]=[0,""],s=i=>{let c=e.slice(n,n+100);return{at:n,cause:To.find(([p])=>p.
test(c))?.[1]??i}};for(;;){n=Bt(Ao,e,n)??n;let i=e.charAt(n),c=t.at(-1),p=n+1;if(r==="comma"&&!c)return s("there is more after the end of the JSON");if(i===c&&o===
",")return s("a comma stands before the closing bracket");if(i===c&&(r==="comma"||o==="{"||o==="["))t.pop(),r="comma";else if(r==="comma"&&i===",")r=c==="}"?"ke\
y":"value";else if(r==="colon"&&i===":")r="value";else if(r==="value"&&(i==="{"||i==="["))t.push(i==="{"?"}":"]"),r=i==="{"?"key":"value";else{if(i==='"'&&(r===
"key"||r==="value")?p=So(e,n):p=r==="value"?Bt(Eo,e,n):void 0,p===void 0)return s(n===0?"there is other text before the JSON":wo[r]);if(typeof p!="number")return p;
r=r==="key"?"colon":"comma"}[n,o]=[p,i]}}function Fr(e){if(!e.trim())return"The file is empty.";if(!e.includes("{")||!e.includes(":"))return"The file is not val\
id JSON.";let{at:t,cause:r}=ko(e);return`The file is not valid JSON, at line ${e.slice(0,t).split(/\r\n?|\n/).length}: ${r}.`}function $r(e){let t=e.map(({at:r})=>typeof r=="number"?`[${r}]`:`.${r}`).join("");return de(t.replace(/^\./,""))||"the top level"}var Br=e=>/[1-9](\d*[1-9])?/.
exec(e)?.[0];function No(e){let t=Number(e),r=e.replace(/e.*/i,"").replace(".","");return Number.isInteger(t)&&Br(r)===Br(BigInt(t).toString())}var Ur=e=>typeof e==
"number"&&!Number.isSafeInteger(e);function*Mr(e){let t=/["{}[\],:]|-?\d[\d.eE+-]*/g;for(let r=t.exec(e);r;r=t.exec(e)){if(r[0]==='"'){let n=t.lastIndex;for(;n<
e.length&&e[n]!=='"';)n+=e[n]==="\\"?2:1;t.lastIndex=n+1}yield e.slice(r.index,t.lastIndex)}}function Ut(e){let t=0;for(let r of Mr(e))(r==="}"||r==="]")&&t--,(r===
"{"||r==="[")&&a(++t<=V,"LIMIT_EXCEEDED",`The file is nested more than ${V} levels deep.`)}function Ro(e,t){let r=[],n=s=>new y("INVALID_FILE",s),o="";for(let s of Mr(
e)){let i=r.at(-1);if(s==="{")r.push({keys:new Set,at:""});else if(s==="[")r.push({keys:void 0,at:0});else if(s==="}"||s==="]")r.pop();else if(s===","&&typeof i?.
at=="number")i.at++;else if(s===":"&&i?.keys){if(i.at=JSON.parse(o),i.keys.has(i.at))throw n(`${$r(r)} is a duplicate key, so its value is ambiguous.`);i.keys.add(
i.at)}else if(/^-?\d/.test(s)&&(!No(s)||!t&&Ur(Number(s))))throw n(`The number at ${$r(r)} is not a whole number below 2^53, so JSON may round it. Write a large\
 one as a string.`);o=s}}function ze(e,{bigints:t=!1}={}){let r=Cr(e);Ut(r);let n;try{n=JSON.parse(r)}catch{throw new y("INVALID_FILE",Fr(r))}return Ro(r,t),t?JSON.
parse(r,(o,s)=>Ur(s)?BigInt(s):s):n}function P(e,t,r){a(b(e),"INVALID_FILE",`${t} must be a JSON object.`);let n=r.map(i=>i.replace("?","")),o=Object.keys(e).find(
i=>!n.includes(i));a(o===void 0,"INVALID_FILE",`${t} has the unknown field "${de(o??"")}".`);let s=r.find(i=>!i.endsWith("?")&&!Object.hasOwn(e,i));return a(s===
void 0,"INVALID_FILE",`${t} lacks the field "${s}".`),e}function k(e,t){return a(Array.isArray(e),"INVALID_FILE",`${t} must be a JSON array.`),e}import{secp256k1 as Rd}from"@noble/curves/secp256k1.js";import{utf8ToBytes as vd}from"@noble/hashes/utils.js";import{equalBytes as md}from"@noble/curves/utils.js";import{scryptAsync as ld}from"@noble/hashes/scrypt.js";import{keccak_256 as hd}from"@noble/hashes/sha3.js";
import{concatBytes as xd,hexToBytes as Id}from"@noble/hashes/utils.js";import{isError as Ed}from"ethers/utils";var wd={N:2**17,r:8,p:1},Oo=2**21,vo=2**22,Ko=1024,Do=2**22;function Je(e,t,r){let n=typeof e=="string"?e.replace(/^(0x)?/i,"0x"):e;return A(h(n,`The keystore's\
 ${t}`,r)).slice(2)}function Lo(e,t){let r=s=>{let i=t[s];return a(typeof i=="number"&&Number.isInteger(i)&&i>=1,"INVALID_FILE",`The keystore's ${s} must be a p\
ositive number.`),i},n="The keystore's work factor is absurd: opening it would take too much time or memory.";a(t.dklen===32,"INVALID_FILE","The keystore's dkle\
n must be 32.");let o={salt:Je(t.salt,"salt"),dklen:32};if(e==="scrypt"){let[s,i,c]=[r("n"),r("r"),r("p")];return a(s*i<=Oo&&s*i*c<=vo&&i*c<=Ko,"LIMIT_EXCEEDED",
n),a(s>1&&(s&s-1)===0,"INVALID_FILE","The keystore's n must be a power of two."),{...o,n:s,r:i,p:c}}return a(e==="pbkdf2"&&t.prf==="hmac-sha256","INVALID_FILE",
"The keystore's kdf must be scrypt, or pbkdf2 with hmac-sha256."),a(r("c")<=Do,"LIMIT_EXCEEDED",n),{...o,c:r("c"),prf:t.prf}}function Gr(e){return a(b(e)&&b(e.kdfparams)&&
b(e.cipherparams)&&e.cipher==="aes-128-ctr","INVALID_FILE","The keystore has no crypto section in the version 3 format, with aes-128-ctr."),{cipher:e.cipher,cipherparams:{
iv:Je(e.cipherparams.iv,"iv",16)},ciphertext:Je(e.ciphertext,"ciphertext",32),kdf:e.kdf,kdfparams:Lo(e.kdf,e.kdfparams),mac:Je(e.mac,"mac",32)}}var Ie=class e{certifiedKey;crypto;constructor(t,r){this.certifiedKey=t,this.crypto=r,Object.freeze(this)}static create(t,r){return new e(t,r)}};function jr(e,t){return D.certify({params:e,purpose:"approval",controller:t?.controller},t?.publicKey,t?.proof,t?.name)}function Ze(e,t,r,n){a(_(e,`The ${r}`)===t,"ALTERED_FILE",`The file was altered: its ${r} does not match its ${n}.`)}function Qe(e){return{paramsId:e.id,params:e.
toHex()}}function Ae(e){let t=U.fromBytes(e.params);return Ze(e.paramsId,t.id,"paramsId","parameters"),t}var et=["name?","keyId","controller","publicKey","proof"];
function Ye(e){return a(e.purpose==="approval","WRONG_PURPOSE","Only approval keys have files."),{name:e.name,keyId:e.id,controller:e.controller,publicKey:e.publicKey.
toHex(),proof:e.proof}}function tt(e,t){let r=jr(e,{name:St(t.name),controller:t.controller,publicKey:X.fromBytes(t.publicKey),proof:t.proof});return Ze(t.keyId,
r.id,"keyId","key"),r}function G(e){let t=e.isPlain?{keys:e.keys.map(Ye)}:{steps:e.steps.map(({quorum:r,keys:n})=>({quorum:r,keys:n.map(Ye)}))};return{routeId:e.
id,...Qe(e.params),...t}}function _o(e,t){let r=["routeId","paramsId","params","steps","quorum","keys",...et.slice(1)],[n,o]=[e,G(t)].map(s=>JSON.stringify(s,r).
toLowerCase());return n===o}function Co(e){let t=k(e,"steps");return S(t.length,J,"A route","steps"),t.map((r,n)=>{let{quorum:o,keys:s}=P(r,`Step ${n+1}`,["quor\
um","keys"]);return{quorum:o,keys:k(s,`The keys of step ${n+1}`)}})}function ae(e,{route:t,onProgress:r}){let n=b(e)&&"steps"in e?"steps":"keys",o=P(e,"The rout\
e",["routeId","paramsId","params",n]),s=n==="steps"?Co(o.steps):void 0,i=s?.flatMap(f=>f.keys)??k(o.keys,"keys");S(i.length,J,"A route","keys");let c=i.map((f,l)=>P(
f,`Key ${l+1}`,et));if(t&&_o(o,t))return t;let p=Ae(o),d=c.map((f,l)=>{let I=Zt(`Key ${l+1}`,()=>tt(p,f));return r?.(l+1,c.length),I}),u=vt(p,s?.map(f=>({quorum:f.
quorum,keys:d.splice(0,f.keys.length)}))??d);return Ze(o.routeId,u.id,"routeId",n),u}function Hr(e){let{typedData:t,digest:r}=e;return{kind:t?"typedData":"diges\
t",typedData:t,digest:r}}function Vr(e,t){let{kind:r,typedData:n,digest:o}=P(e,"The request",["kind","typedData?","digest"]);a(r===(n===void 0?"digest":"typedDa\
ta"),"INVALID_FILE",`A request's kind is "typedData" if it has typed data, and "digest" if not.`);let s=be(t,r==="digest"?_(o,"The digest"):Ge(n),{signed:0});return Ze(
o,s.digest,"digest","typed data"),Xe(s)}function Ee(e){return{request:Hr(e),signed:e.signers.length,signature:e.signature?.toHex()??null,route:G(e.route)}}function rt(e,t){
let r=P(e,"The approval",["request","signed","signature","route"]),n=r.signature===null?void 0:$.fromBytes(r.signature),o=ae(r.route,t);return be(o,Vr(r.request,
o),{signed:r.signed,signature:n})}function qr({requests:e,folded:t,route:r}){let{A:n,B:o,C:s,signers:i}=t,c=new xe({A:n,B:o,C:s,signers:i});return{requests:e.map(
Hr),folded:c.toHex(),route:G(r)}}function Wr(e,t){let r=P(e,"The batch",["requests","folded","route"]),n=k(r.requests,"requests"),o=xe.fromBytes(r.folded,n.length,
"compressed");a(!o.hints,"INVALID_FILE","The folded signature has two points too many. A file holds no hints.");let s=ae(r.route,t);return Z.create(s,n.map(i=>Vr(
i,s)),o)}var Jr="ordered-multisig/",$o=["route","approval","batch"],Xr=[...et,"paramsId","params"];function zr(e,t){let r=`Contribution ${t+1}`,n=P(e,r,["share","proof",
"receipt"]),o=s=>A(h(n[s],`${r}'s ${s}`));return{share:o("share"),proof:o("proof"),receipt:o("receipt")}}var Q={params:{title:"a parameters file",holds:e=>e instanceof
U,write:Qe,read:e=>Ae(P(e,"The file",["paramsId","params"]))},ceremony:{title:"a ceremony transcript",holds:Array.isArray,write:e=>({contributions:e.map(zr)}),read:e=>k(
P(e,"The file",["contributions"]).contributions,"contributions").map(zr)},key:{title:"a public key file",holds:e=>D.is(e),write:e=>({...Ye(e),...Qe(e.params)}),
read(e){let t=P(e,"The file",Xr);return tt(Ae(t),t)}},keystore:{title:"a keystore",holds:e=>e instanceof Ie,write:({certifiedKey:e,crypto:t})=>({...Q.key.write(
e),crypto:t}),read(e){let t=P(e,"The file",[...Xr,"crypto"]),r=Gr(t.crypto);return Ie.create(tt(Ae(t),t),r)}},route:{title:"a route",holds:e=>e instanceof Y,write:G,
read:ae},approval:{title:"an approval",holds:e=>e instanceof M,write:Ee,read:rt},batch:{title:"a batch",holds:e=>e instanceof Z,write:qr,read:Wr}},Pe=Object.keys(
Q);function Mt(e){let t=e instanceof M||e instanceof Z?e.route:e;return t instanceof Y&&!t.isPlain?2:1}function Yr(e){return Pe.find(t=>b(e)&&e.format===Jr+t)}function Bo(e){
return b(e)&&e.format===void 0&&b(e.crypto??e.Crypto)}function Uo(e){return b(e)&&Array.isArray(e.transactions)&&!("types"in e)}function Mo(e){let t=Yr(e);return t?Q[t].title:Bo(e)?"an Ethereum wallet":Uo(e)?"a Saf\
e Transaction Builder file":b(e)&&"types"in e?"typed data":"not a file that this version of ordered-multisig knows"}function Go(e,t,r){let n=e.length===Pe.length?
"one of ordered-multisig's files":e.map(u=>Q[u].title).join(" or "),o=ze(t),s=Yr(o);a(s&&e.includes(s),"WRONG_FILE_KIND",`Expected ${n}, but this is ${Mo(o)}.`);
let{version:i,...c}=o;a(typeof i=="number"&&i>=1,"INVALID_FILE","The file has no valid version number.");let p=$o.includes(s)?2:1;a(i<=p,"UNSUPPORTED_VERSION",`\
The file is version ${i}, which is newer than the version ${p} that this release reads. Upgrade ordered-multisig.`),delete c.format;let d=Q[s].read(c,r);return a(
i===Mt(d),"INVALID_FILE",`The file says that it is version ${i}, but what it holds is of version ${Mt(d)}.`),{kind:s,value:d}}function Gt(e,t,r={}){return a(Pe.
includes(e),"INVALID_ARGUMENT",`A file's kind is one of: ${Pe.join(", ")}.`),Go([e],t,r).value}function nt(e){let t=Pe.find(o=>Q[o].holds(e));a(t,"INVALID_ARGUMENT","This value has no file format. A secret key must first be locked, with lockKey().");let r=Q[t],
n=Se({format:Jr+t,version:Mt(e),...r.write(e)});return $t(Fo(n).length),Ut(n),n}var L={body:1024*1024,name:100,note:500,page:50,usualPage:20,attempts:100},jt="#invite=",Zr=/^[\w-]{43}$/,Qr=/^[0-9a-f]{32}$/;function Te(e,t,r){return K(E("inb\
ox"),e,t,x(r)).slice(2,34)}var Ht=["waiting","open","all"];function N(e,t=L.name){return a(typeof e=="string","INBOX_FAILED","The inbox's answer lacks a text field."),q(e.slice(0,t))}function Vt(e){return a(b(e),"INBOX_\
FAILED","The inbox's answer is not of the form that it should be."),e}function en(e){let{member:t,note:r,at:n}=Vt(e);return{member:N(t),note:N(r,L.note),at:N(n)}}
function tn(e,t,r){let{request:n,signed:o,signature:s,attempt:i,withdrawal:c,transaction:p}=t,d=rt({request:n,signed:o,signature:s,route:G(r)},{route:r});return a(
Number.isSafeInteger(i)&&Number(i)>=0&&e===Te(r.id,d.digest,Number(i)),"ALTERED_FILE",`The inbox gave another request or another route than approval ${e} stands\
 for.`),a(_r(r,d)!=="invalid","INVALID_SIGNATURE",`The inbox names signers of approval ${e} whom its signature does not bear out.`),{id:e,approval:d,requester:N(
t.requester),createdAt:N(t.createdAt),declines:k(t.declines,"declines").map(en),withdrawal:c?en(c):void 0,transaction:p?_(p,"A transaction"):void 0}}var qt="ordered-multisig/pins",rn=({steps:e})=>e.map(({quorum:t,keys:r})=>(r.length>1?`${t} of `:"")+he(r)).join(", then ");function jo(e,t){let[r,n]=[Kt(t.keys,
e.keys),Kt(e.keys,t.keys)],o=(i,c)=>i.length===0?[]:[`${i.length===1?`One key ${c}s`:`${i.length} keys ${c}`}: ${he(i)}.`],s=[`You have not used this route befo\
re. It is ${rn(t)}; the one that you know is ${rn(e)}.`,...o(r,"join"),...o(n,"leave")].join(" ");return{previous:e,joining:r,leaving:n,summary:q(s)}}function Ho(){
let e=new Map;return{getItem:t=>e.get(t),setItem:(t,r)=>{e.set(t,r)}}}var ot=class{#e;#t;#r=new Map;constructor(t,r=Ho()){this.#e=r,this.#t=`${qt} ${t.href}`}find(t){
let r=this.#n().find(n=>n.routeId===t);return r&&this.#o(r)}add(t){let r=this.#n().filter(({routeId:n})=>n!==t.id);this.#e.setItem(this.#t,Se({format:qt,version:1,
routes:[...r,G(t)]})),this.#r.set(t.id,t)}addIfFirst(t){this.#n().length===0&&this.add(t)}changeIn(t){if(this.find(t.id))return;let r=({joining:o,leaving:s})=>o.
length+s.length;return this.#n().map(o=>jo(this.#o(o),t)).reverse().sort((o,s)=>r(o)-r(s))[0]}#n(){let t=this.#e.getItem(this.#t);if(t==null)return[];let r=ze(t);
a(b(r)&&r.format===qt,"INVALID_FILE","The pinned routes are damaged."),a(r.version===1,"UNSUPPORTED_VERSION","The pinned routes are from a newer release. Upgrad\
e ordered-multisig.");let n=k(P(r,"The pinned routes",["format","version","routes"]).routes,"routes");return a(n.every(b),"INVALID_FILE","The pinned routes are \
damaged."),n}#o(t){let r=this.#r.get(t.routeId)??ae(t,{});return this.#r.set(r.id,r),r}};var nn=e=>new Promise(t=>setTimeout(t,e));function on(e){return Math.min(300*2**e,8e3)*(1+Math.random()/4)}function sn(e){if(!e)return;let t=/^\d+$/.test(e)?1e3*
Number(e):Date.parse(e)-Date.now();return t>=0?t:void 0}var Vo=6e4,an=2*L.page*L.body,qo={401:"UNAUTHORIZED",403:"NOT_ALLOWED",404:"NOT_FOUND",409:"CONFLICT",413:"LIMIT_EXCEEDED",429:"RATE_LIMITED"};function Wo(e){let[
t="",r=""]=typeof e=="string"?e.trim().split(jt):[];a(URL.canParse(t)&&Zr.test(r),"INVALID_ARGUMENT",`A link is the inbox's address, then ${jt} and a secret, as\
 oms invite prints it.`);let n=new URL(".",t.endsWith(".html")||t.endsWith("/")?t:`${t}/`),o=/^(localhost|127(\.\d+){3}|\[::1\])$/.test(n.hostname);return a(n.protocol===
"https:"||n.protocol==="http:"&&o,"INVALID_ARGUMENT","An inbox on another machine needs https, or anyone on the way could read the link."),{base:n,secret:r}}async function Xo({
body:e}){let t=[],r=e?.getReader();for(let n=0,o=await r?.read();o?.value;o=await r?.read())n+=o.value.length,n>an&&await r?.cancel(),a(n<=an,"LIMIT_EXCEEDED","\
The inbox's answer is too large."),t.push(o.value);return new Blob(t).arrayBuffer().then(n=>new TextDecoder("utf-8",{ignoreBOM:!0}).decode(n))}function dn(e){try{
return JSON.parse(e)}catch{return}}var st=class{#e;#t;base;constructor(t,r=Vo){a(typeof r=="number"&&r>0,"INVALID_ARGUMENT","A timeout is a positive number of m\
illiseconds.");let{base:n,secret:o}=Wo(t);this.base=n,this.#e=o,this.#t=r}async json(t,r){let n=dn(await this.text(t,r));return a(b(n),"INBOX_FAILED",`${this.base.
host} did not answer as an inbox does.`),n}async text(t,r){let n=Date.now()+this.#t;for(let o=0;;o++){let{status:s,text:i,retryAfter:c=0}=await this.#r(t,r,n);if(s>=
200&&s<300)return i;let p=Math.max(c,on(o));if(!(s===0||s===408||s===429||s>=500)||Date.now()+p>n)throw this.#n(s,i);await nn(p)}}async#r(t,r,n){try{let o=await fetch(
new URL(`api/${t}`,this.base),{method:r?"POST":"GET",headers:{authorization:`Bearer ${this.#e}`,...r&&{"content-type":"application/json"}},body:r&&JSON.stringify(
r),signal:AbortSignal.timeout(Math.max(1,n-Date.now())),redirect:"manual",credentials:"omit",cache:"no-store"});return{status:o.type==="opaqueredirect"?302:o.status,
text:await Xo(o),retryAfter:sn(o.headers.get("retry-after"))}}catch(o){if(o instanceof y)throw o;let{name:s,cause:i}=o;return{status:0,text:i?.code??(s==="Timeo\
utError"?"no answer in time":"no connection")}}}#n(t,r){let{host:n}=this.base;if(t===0)return new y("INBOX_FAILED",`The inbox at ${n} cannot be reached (${r}).`);
let o=dn(r),s=b(o)&&b(o.error)?o.error.message:void 0,i=typeof s=="string"?s.replaceAll(this.#e,"\u2026").slice(0,400):`HTTP ${t}.`;return new y(qo[t]??"INBOX_F\
AILED",`The inbox at ${n} refused: ${i}`)}};var cn=100,zo=64,Jo=2*L.page,Wt=(e,...t)=>e instanceof y&&t.includes(e.code),Yo=({signers:e},t)=>e.some(({id:r})=>r===t);function it(e){return a(typeof e=="stri\
ng"&&Qr.test(e),"INVALID_ARGUMENT","An approval's id is 32 hex digits."),e}var Xt=class e{#e;#t;#r=new Map;#n=new Map;team;name;constructor(t,r,{team:n,name:o}){
this.#e=t,this.#t=r,this.team=n,this.name=o}static async open(t,{pins:r,timeout:n}){let o=new st(t,n),{team:s,name:i}=await o.json("me");return new e(o,new ot(o.
base,r),{team:N(s),name:N(i)})}async shareKey(t){a(D.is(t),"INVALID_ARGUMENT","Expected a certified key: the public half.");let r=N((await this.#e.json("keys",{
file:nt(t)})).member);a(r===this.name,"CONFLICT",`${r} has shared this key already, and is told of its turns. If it is yours, have the operator revoke that link\
, and share it again.`)}async keys(){return(await this.#c("keys")).map(({member:r,file:n})=>({member:N(r),key:Gt("key",n)}))}async shareRoute(t,r){se(t),await this.#e.
json("routes",{file:nt(t),name:r}),this.pin(t)}async routes(){return(await this.#c("routes")).map(({routeId:t,name:r,member:n})=>({routeId:_(t,"A route id"),name:r?
N(r):null,member:N(n)}))}async route(t){let r=await this.#i(t);return this.#t.addIfFirst(r),{route:r,routeChange:this.#t.changeIn(r)}}pin(t){se(t),this.#t.add(t)}async send(t,{
again:r=!1}={}){ie(t);let{route:n,digest:o}=t,s=0;for(;s<L.attempts&&await this.#p(Te(n.id,o,s));)s++;let i=r?s:Math.max(0,s-1);await this.#e.json("routes",{file:nt(
n)}),this.#t.addIfFirst(n),this.#a(n);let{request:c,signed:p,signature:d}=Ee(t),u=await this.#e.json("approvals",{routeId:n.id,request:c,signed:p,signature:d,attempt:i});
return this.#s(Te(n.id,o,i),u)}async list({view:t="waiting",cursor:r}={}){a(Ht.includes(t),"INVALID_ARGUMENT",`A view is one of: ${Ht.join(", ")}.`);let{records:n,
next:o}=await this.#d("approvals",{view:t,...r&&{cursor:r}}),[s,i]=[[],[]];for(let c of n)try{s.push(await this.#s(it(c.id),c))}catch(p){if(!(p instanceof y)||Wt(
p,"UNAUTHORIZED","RATE_LIMITED","INBOX_FAILED"))throw p;i.push({id:N(c.id),reason:p.message})}return{items:s,rejected:i,next:o}}async get(t){let r=await this.#s(
t,await this.#e.json(`approvals/${it(t)}`));return this.#t.addIfFirst(r.approval.route),r}async sign(t,r){ie(t?.approval);let n=it(t.id);this.#t.addIfFirst(t.approval.
route);let o=this.#t.changeIn(t.approval.route);a(!o,"ROUTE_CHANGED",`${o?.summary} Nothing was signed.`);for(let s=t;;){a(!s.withdrawal,"CANCELLED",`${s.withdrawal?.
member} has withdrawn it, so nothing was signed.`);let{signed:i,signature:c}=Ee(Ft(s.approval,r)),p=await this.#e.json(`approvals/${n}/signatures`,{signed:i,signature:c}).
catch(u=>{if(!Wt(u,"CONFLICT"))throw u}),d=await(p?this.#s(n,p):this.get(n));if(Yo(d.approval,r.keyId))return d;a(d.approval.digest===t.approval.digest&&d.approval.
route.id===t.approval.route.id&&d.approval.signers.length>s.approval.signers.length,"INBOX_FAILED","The inbox did not keep the signature, and shows no newer one\
."),s=d}}decline(t,r=""){return this.#o(t,"decline",{note:r})}withdraw(t,r=""){return this.#o(t,"withdraw",{note:r})}async markExecuted(t,r){return this.#o(t,"e\
xecuted",{transaction:_(r,"A transaction")})}history(){return this.#e.text("history.csv")}async#o(t,r,n){return this.#s(t,await this.#e.json(`approvals/${it(t)}\
/${r}`,n))}async#p(t){try{return!!await this.#e.json(`approvals/${t}`)}catch(r){if(Wt(r,"NOT_FOUND"))return!1;throw r}}async#s(t,r){let n=await this.#i(r.routeId),
[o,s]=[JSON.stringify(r),this.#n.get(t)],i=s?.text===o&&s.route===n?s.item:tn(t,r,n);return this.#n.size>=Jo&&this.#n.clear(),this.#n.set(t,{text:o,route:n,item:i}),
{...i,routeChange:this.#t.changeIn(n)}}async#i(t){let r=_(t,"A route id"),n=this.#t.find(r)??this.#r.get(r);if(n)return n;let o=Gt("route",(await this.#e.json(`\
routes/${r}`)).file);return a(o.id===r,"WRONG_ROUTE",`The inbox gave another route in place of ${r}.`),this.#a(o),o}#a(t){this.#r.size>=zo&&this.#r.clear(),this.#r.
set(t.id,t)}async#d(t,r){let{items:n,next:o}=await this.#e.json(`${t}?${new URLSearchParams(r).toString()}`),s=k(n,"The inbox's list").map(Vt);return a(s.length<=
L.page,"INBOX_FAILED","The inbox's list is longer than a page."),{records:s,next:typeof o=="string"?o:void 0}}async#c(t){let r=[];for(let n=0,o="";o!==void 0;n++){
a(n<cn,"LIMIT_EXCEEDED",`The inbox lists more than ${cn*L.page} ${t}.`);let s=await this.#d(t,{limit:`${L.page}`,...o&&{cursor:o}});r.push(...s.records),o=s.next}
return r}};async function pn(e,t={}){return Xt.open(e,t)}var np=(e,t)=>br(me.derive({params:Ce,purpose:"approval",controller:`0x${"00".repeat(20)}`},2,x(e)),t);export{pn as connectInbox,vt as createRoute,yo as requestApproval,Ft as signApproval,np as standardKey,Ce as standardParams};
