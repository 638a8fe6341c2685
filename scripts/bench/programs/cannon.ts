import {
  Body,
  Box,
  ContactMaterial,
  DistanceConstraint,
  Material,
  Plane,
  RaycastResult,
  Sphere,
  Vec3,
  World,
} from 'cannon-es';

const world = new World({ gravity: new Vec3(0, -9.82, 0), allowSleep: true });
const [rubber, stone] = [new Material('rubber'), new Material('stone')];
world.addContactMaterial(new ContactMaterial(rubber, stone, { restitution: 0.7, friction: 0.1 }));

const ball = new Body({ mass: 5, shape: new Sphere(1), material: rubber, position: new Vec3(0, 6, 0) });
const box = new Body({ mass: 2, shape: new Box(new Vec3(1, 1, 1)), position: new Vec3(0.3, 2, 0) });
const ground = new Body({ type: Body.STATIC, shape: new Plane(), material: stone });
ground.quaternion.setFromEuler(-Math.PI / 2, 0, 0);
for (const body of [ball, box, ground]) world.addBody(body);
world.addConstraint(new DistanceConstraint(ball, box, 4));

let hits = 0;
ball.addEventListener('collide', () => hits++);
for (let frame = 0; frame < 240; frame++) world.step(1 / 60);

const ray = new RaycastResult();
world.raycastClosest(new Vec3(0, 20, 0), new Vec3(0, -1, 0), {}, ray);
console.log(ball.position.toString(), box.quaternion.toArray(), hits, ray.distance, JSON.stringify(box.velocity));
