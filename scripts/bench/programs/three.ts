import {
  AnimationClip,
  AnimationMixer,
  Box3,
  BoxGeometry,
  Mesh,
  MeshStandardMaterial,
  NumberKeyframeTrack,
  PerspectiveCamera,
  Raycaster,
  Scene,
  SphereGeometry,
  Vector2,
} from 'three';

const camera = new PerspectiveCamera(60, 1, 0.1, 100);
camera.position.z = 5;
const cube = new Mesh(new BoxGeometry(1, 1, 1), new MeshStandardMaterial({ color: 0x44aa88, roughness: 0.3 }));
const ball = new Mesh(new SphereGeometry(0.5), cube.material.clone());
ball.position.x = 2;
const scene = new Scene().add(cube, ball);

// The track names a member in a string.
const mixer = new AnimationMixer(cube);
mixer.clipAction(new AnimationClip('turn', 2, [new NumberKeyframeTrack('.rotation[y]', [0, 2], [0, 1])])).play();
mixer.update(0.8);
scene.updateMatrixWorld();
camera.updateMatrixWorld();

const ray = new Raycaster();
ray.setFromCamera(new Vector2(0, 0), camera);
console.log(
  ray.intersectObjects(scene.children).map((hit) => hit.distance.toFixed(4)),
  cube.rotation.y,
);
console.log(new Box3().setFromObject(scene).max.toArray(), ball.material.color.getHexString(), ball.material.roughness);
